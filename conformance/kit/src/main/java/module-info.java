/** The test kit for authors of crypto providers. */
module org.mortisetls.conformance {
  requires static org.jspecify;
  requires transitive org.junit.jupiter.api;
  requires transitive org.mortisetls.api;
  requires org.bouncycastle.provider;
  requires org.mortisetls.core;
  requires org.mortisetls.hpke;
  requires org.mortisetls.provider.bc;

  exports org.mortisetls.conformance;
}
