/** The default crypto provider, on Bouncy Castle's lightweight API. */
module org.mortisetls.provider.bc {
  requires static org.jspecify;
  requires transitive org.mortisetls.api;
  requires org.bouncycastle.provider;
  requires org.mortisetls.provider.jca;

  exports org.mortisetls.provider.bc;

  provides org.mortisetls.api.crypto.ProviderFactory with
      org.mortisetls.provider.bc.internal.BcFactory;
}
