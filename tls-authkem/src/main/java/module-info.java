/** Handshakes authenticated by KEM keys: AuthKEM and its abbreviated form. */
module org.mortisetls.authkem {
  requires static org.jspecify;
  requires transitive org.mortisetls.core;
  requires transitive org.mortisetls.hpke;

  exports org.mortisetls.authkem;
}
