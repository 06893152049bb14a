/** Hybrid Public Key Encryption (RFC 9180). It needs a provider, and no part of TLS. */
@SuppressWarnings("module") // The qualified export names modules that are built later.
module org.mortisetls.hpke {
  requires static org.jspecify;
  requires transitive org.mortisetls.api;

  exports org.mortisetls.hpke;
  exports org.mortisetls.hpke.provider;
  exports org.mortisetls.hpke.internal to
      org.mortisetls.provider.awslc,
      org.mortisetls.provider.jca,
      org.mortisetls.provider.tink;
}
