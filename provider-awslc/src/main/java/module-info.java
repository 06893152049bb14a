/** A crypto provider on the native library AWS-LC. It serves on JDK 22 and later. */
module org.mortisetls.provider.awslc {
  requires static org.jspecify;
  requires transitive org.mortisetls.api;
  requires org.mortisetls.hpke;

  exports org.mortisetls.provider.awslc;

  provides org.mortisetls.api.crypto.ProviderFactory with
      org.mortisetls.provider.awslc.internal.AwsLcFactory;
}
