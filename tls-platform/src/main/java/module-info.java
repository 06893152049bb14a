/** The operating system's verdict on certificates, and Certificate Transparency (RFC 6962). */
module org.mortisetls.platform {
  requires static org.jspecify;
  requires transitive org.mortisetls.core;
  requires com.google.gson;

  exports org.mortisetls.platform;
  exports org.mortisetls.platform.ct;
}
