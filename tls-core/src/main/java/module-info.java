/** The TLS engine with its configs, certificate checks, key files and stream adapter. */
module org.mortisetls.core {
  requires static org.jspecify;
  requires transitive org.mortisetls.api;

  exports org.mortisetls.core.keys;
  exports org.mortisetls.core.trust;
}
