package org.mortisetls.conformance;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import org.conscrypt.Conscrypt;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.provider.bc.BouncyCastle;
import org.mortisetls.provider.jca.Jca;

/** Every provider of this project passes the kit. */
@Tag("slow")
class OurProvidersTest {
  @Nested
  class Bc extends ProviderKit {
    @Override
    protected CryptoProvider provider() {
      return Providers.BC;
    }

    @Override
    protected CryptoProvider reference() {
      return Providers.JCA.over(super.reference());
    }
  }

  @Nested
  class PureBcCiphers extends ProviderKit {
    @Override
    protected CryptoProvider provider() {
      CryptoProvider pure = BouncyCastle.pure();
      return pure.only(Aead.class).over(pure.only(HashFunction.class));
    }

    @Override
    protected CryptoProvider reference() {
      return Providers.BC;
    }
  }

  @Nested
  class OnTink extends ProviderKit {
    @Override
    protected CryptoProvider provider() {
      return Providers.TINK;
    }
  }

  @Nested
  class OnTheJdk extends ProviderKit {
    @Override
    protected CryptoProvider provider() {
      return Providers.JCA;
    }
  }

  @Nested
  class OnAccpAndConscrypt extends ProviderKit {
    @Override
    protected CryptoProvider provider() {
      return Providers.nativeJca();
    }
  }

  /** What the usual native set-up passes over: Conscrypt's AES-GCM, and ACCP's hashes. */
  @Nested
  class OnConscryptCiphersAndAccpHashes extends ProviderKit {
    @Override
    protected CryptoProvider provider() {
      Providers.assumeNativeLibrariesLoad();
      return Jca.only(Conscrypt.newProvider())
          .only(Aead.class)
          .over(Jca.only(AmazonCorrettoCryptoProvider.INSTANCE).only(HashFunction.class));
    }
  }
}
