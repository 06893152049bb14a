/** What a crypto provider implements, and the vocabulary that every Mortise module shares. */
@SuppressWarnings("module") // The qualified export names modules that are built later.
module org.mortisetls.api {
  requires static org.jspecify;

  exports org.mortisetls.api;
  exports org.mortisetls.api.crypto;
  exports org.mortisetls.api.error;
  exports org.mortisetls.api.hpke;
  exports org.mortisetls.api.key;
  exports org.mortisetls.api.provider;
  exports org.mortisetls.api.internal to
      org.mortisetls.authkem,
      org.mortisetls.hpke,
      org.mortisetls.provider.awslc,
      org.mortisetls.provider.bc,
      org.mortisetls.provider.jca,
      org.mortisetls.provider.tink,
      org.mortisetls.platform,
      org.mortisetls.core;
  exports org.mortisetls.api.internal.algorithm to
      org.mortisetls.hpke,
      org.mortisetls.jsse,
      org.mortisetls.provider.awslc,
      org.mortisetls.provider.bc,
      org.mortisetls.provider.jca,
      org.mortisetls.provider.tink;
  exports org.mortisetls.api.internal.jca to
      org.mortisetls.jsse,
      org.mortisetls.provider.jca;
  exports org.mortisetls.api.internal.key to
      org.mortisetls.hpke,
      org.mortisetls.provider.awslc,
      org.mortisetls.provider.jca;

  uses org.mortisetls.api.crypto.ProviderFactory;
  uses org.mortisetls.api.internal.jca.OpaqueKeys;
}
