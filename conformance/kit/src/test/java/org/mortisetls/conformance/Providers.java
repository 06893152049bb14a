package org.mortisetls.conformance;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.Security;
import java.util.List;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.conscrypt.Conscrypt;
import org.junit.jupiter.api.Assumptions;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.provider.bc.BouncyCastle;
import org.mortisetls.provider.jca.Jca;
import org.mortisetls.provider.tink.Tink;

/** The providers of this project. */
final class Providers {
  static final CryptoProvider BC = BouncyCastle.provider();
  static final CryptoProvider TINK = Tink.provider();
  static final CryptoProvider JCA = Jca.provider();
  static final CryptoProvider JCA_ON_BC =
      Jca.preferring(
          Security.getProvider("SunJCE"),
          Security.getProvider("SunEC"),
          new BouncyCastleProvider());
  static final List<CryptoProvider> ALL = List.of(BC, TINK, JCA);

  private Providers() {}

  static void assumeNativeLibrariesLoad() {
    Assumptions.assumeTrue(
        AmazonCorrettoCryptoProvider.INSTANCE.getLoadingError() == null && Conscrypt.isAvailable(),
        "ACCP or Conscrypt has no native library for this platform");
  }

  static CryptoProvider nativeJca() {
    assumeNativeLibrariesLoad();
    return Jca.preferring(
        Security.getProvider("SUN"),
        AmazonCorrettoCryptoProvider.INSTANCE,
        Conscrypt.newProvider());
  }
}
