package org.mortisetls.provider.awslc;

import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.provider.awslc.internal.AwsLcFactory;

/** Builds a {@link CryptoProvider} on AWS-LC. A process loads the library once, and keeps it. */
public final class AwsLc {
  private AwsLc() {}

  /**
   * Uses the library that the system property {@code mortise.awslc.library} names, or else the one
   * in this jar.
   *
   * @throws org.mortisetls.api.error.ConfigException if the JDK is older than 22, or the library is
   *     missing or does not load
   */
  public static CryptoProvider provider() {
    return new AwsLcFactory().create();
  }
}
