/** Certificate compression with Brotli, on Brotli4j. */
module org.mortisetls.brotli {
  requires static org.jspecify;
  requires transitive org.mortisetls.core;
  requires com.aayushatharva.brotli4j;

  exports org.mortisetls.brotli;
}
