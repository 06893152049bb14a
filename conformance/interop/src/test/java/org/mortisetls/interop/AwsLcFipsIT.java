package org.mortisetls.interop;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.BeforeAll;
import org.mortisetls.api.crypto.CryptoProvider;

/** Runs with {@code -Pinterop,native-fips}. */
class AwsLcFipsIT extends FipsHandshakes {
  @BeforeAll
  static void requireTheProfile() {
    assumeTrue(CryptoProvider.find().name().equals("awslc"), "the profile native-fips is off");
  }

  @Override
  CryptoProvider module() {
    return CryptoProvider.find("awslc");
  }
}
