/** A crypto provider on Tink's HPKE parts and primitives, with the JDK for what Tink lacks. */
@SuppressWarnings({
  "requires-automatic",
  "requires-transitive-automatic"
}) // Tink has no descriptor.
module org.mortisetls.provider.tink {
  requires static org.jspecify;
  requires transitive com.google.crypto.tink;
  requires transitive org.mortisetls.hpke;
  requires org.mortisetls.provider.jca;

  exports org.mortisetls.provider.tink;

  provides org.mortisetls.api.crypto.ProviderFactory with
      org.mortisetls.provider.tink.internal.TinkFactory;
}
