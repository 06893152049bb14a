/** Finds ECH configs in DNS HTTPS records (RFC 9460, RFC 9848). */
module org.mortisetls.ech.dns {
  requires static org.jspecify;
  requires java.net.http;
  requires org.dnsjava;
  requires transitive org.mortisetls.ech;

  exports org.mortisetls.ech.dns;
}
