/** A non-blocking server whose handshakes pause for a remote key. */
module com.example.nio {
  requires org.mortisetls.core;
}
