/** A crypto provider over any list of JCA providers: the JDK's, native ones, or PKCS#11. */
@SuppressWarnings("module") // The qualified export names modules that are built later.
module org.mortisetls.provider.jca {
  requires static org.jspecify;
  requires transitive org.mortisetls.api;
  requires org.mortisetls.hpke;

  exports org.mortisetls.provider.jca;
  exports org.mortisetls.provider.jca.internal to
      org.mortisetls.provider.bc,
      org.mortisetls.provider.tink;

  provides org.mortisetls.api.crypto.ProviderFactory with
      org.mortisetls.provider.jca.internal.JcaFactory;
  provides org.mortisetls.api.internal.jca.OpaqueKeys with
      org.mortisetls.provider.jca.internal.JcaFactory;
}
