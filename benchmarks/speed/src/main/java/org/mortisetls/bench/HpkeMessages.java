package org.mortisetls.bench;

import com.google.crypto.tink.HybridDecrypt;
import com.google.crypto.tink.HybridEncrypt;
import com.google.crypto.tink.KeysetHandle;
import com.google.crypto.tink.RegistryConfiguration;
import com.google.crypto.tink.hybrid.HpkeParameters;
import com.google.crypto.tink.hybrid.HybridConfig;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.hpke.HPKE;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;

/** Seals and opens one message of 1 KiB with X25519, HKDF-SHA256 and AES-128-GCM. */
final class HpkeMessages implements Work {
  private static final byte[] INFO = {1, 2, 3};
  private static final byte[] NO_AAD = {};

  /** Whose API is called. */
  enum Api implements Case {
    BC("HPKE of Bouncy Castle"),
    MORTISE_ON_BC("HPKE of Mortise on Bouncy Castle"),
    TINK("HPKE of Tink"),
    MORTISE_ON_TINK("HPKE of Mortise on Tink");

    private final String title;

    Api(String title) {
      this.title = title;
    }

    @Override
    public String title() {
      return title;
    }

    @Override
    public Work prepare(Stack stack, Pki pki) throws GeneralSecurityException {
      return new HpkeMessages(this);
    }
  }

  private interface RoundTrip {
    byte[] of(byte[] message) throws Exception;
  }

  private final byte[] message = new byte[1024];
  private final RoundTrip roundTrip;

  private HpkeMessages(Api api) throws GeneralSecurityException {
    new SecureRandom().nextBytes(message);
    roundTrip =
        switch (api) {
          case BC -> bouncyCastle();
          case MORTISE_ON_BC -> mortise("bc");
          case TINK -> tink();
          case MORTISE_ON_TINK -> mortise("tink");
        };
  }

  @Override
  public Map<Metric, Double> turn(long millis) throws Exception {
    return Work.repeat(millis, 1, () -> roundTrip.of(message));
  }

  @Override
  public Optional<Flights> check() throws Exception {
    if (!Arrays.equals(roundTrip.of(message), message)) {
      throw new IllegalStateException("the message arrived changed");
    }
    return Optional.empty();
  }

  private static RoundTrip mortise(String provider) {
    var suite = new HpkeSuite(KemId.X25519, KdfId.HKDF_SHA256, AeadId.AES_128_GCM);
    Hpke hpke = Hpke.create(suite, CryptoProvider.find(provider)).withInfo(INFO);
    HpkePrivateKey key = hpke.generateKey();
    return plain -> hpke.open(key, hpke.seal(key.publicKey(), plain));
  }

  private static RoundTrip bouncyCastle() {
    var hpke =
        new HPKE(
            HPKE.mode_base, HPKE.kem_X25519_SHA256, HPKE.kdf_HKDF_SHA256, HPKE.aead_AES_GCM128);
    AsymmetricCipherKeyPair key = hpke.generatePrivateKey();
    return plain -> {
      byte[][] sealed = hpke.seal(key.getPublic(), INFO, NO_AAD, plain, null, null, null);
      return hpke.open(sealed[1], key, INFO, NO_AAD, sealed[0], null, null, null);
    };
  }

  private static RoundTrip tink() throws GeneralSecurityException {
    HybridConfig.register();
    HpkeParameters parameters =
        HpkeParameters.builder()
            .setKemId(HpkeParameters.KemId.DHKEM_X25519_HKDF_SHA256)
            .setKdfId(HpkeParameters.KdfId.HKDF_SHA256)
            .setAeadId(HpkeParameters.AeadId.AES_128_GCM)
            .setVariant(HpkeParameters.Variant.NO_PREFIX)
            .build();
    KeysetHandle key =
        KeysetHandle.newBuilder()
            .addEntry(
                KeysetHandle.generateEntryFromParameters(parameters).withRandomId().makePrimary())
            .build();
    var sender =
        key.getPublicKeysetHandle().getPrimitive(RegistryConfiguration.get(), HybridEncrypt.class);
    var receiver = key.getPrimitive(RegistryConfiguration.get(), HybridDecrypt.class);
    return plain -> receiver.decrypt(sender.encrypt(plain, INFO), INFO);
  }
}
