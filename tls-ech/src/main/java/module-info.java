/** Encrypted Client Hello (RFC 9849), client and server. */
module org.mortisetls.ech {
  requires static org.jspecify;
  requires transitive org.mortisetls.core;
  requires transitive org.mortisetls.hpke;

  exports org.mortisetls.ech;
}
