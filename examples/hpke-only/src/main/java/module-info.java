/** An application that uses HPKE and no TLS. */
module com.example.letters {
  requires org.mortisetls.hpke;
}
