/** Hybrid Public Key Encryption (RFC 9180). It needs a provider, and no part of TLS. */
module org.mortisetls.hpke {
  requires static org.jspecify;
  requires transitive org.mortisetls.api;

  exports org.mortisetls.hpke;
  exports org.mortisetls.hpke.provider;
}
