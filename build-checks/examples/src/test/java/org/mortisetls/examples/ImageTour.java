package org.mortisetls.examples;

import com.google.crypto.tink.InsecureSecretKeyAccess;
import com.google.crypto.tink.KeysetHandle;
import com.google.crypto.tink.TinkJsonProtoKeysetFormat;
import com.google.crypto.tink.hybrid.HybridConfig;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePrivateKey;
import org.mortisetls.provider.tink.TinkKeyset;

/** Runs inside a linked image, and uses what its greeting does not. JUnit is not there. */
final class ImageTour {
  private static final byte[] MESSAGE = {1, 2, 3};

  private ImageTour() {}

  public static void main(String[] args) throws Exception {
    for (CryptoProvider provider : CryptoProvider.findAll()) {
      ServerConfig.builder(provider).identity(Path.of("cert.pem"), Path.of("key.pem")).build();
      for (NamedGroup group : provider.groups()) {
        agree(provider.keyExchange(group).orElseThrow());
        System.out.println(provider + " ran " + group);
      }
      for (HpkeSuite suite : provider.hpkeSuites()) {
        if (suite.aead().cipher().isPresent()) {
          Hpke hpke = Hpke.create(suite, provider);
          HpkePrivateKey key = hpke.generateKey();
          requireEqual(MESSAGE, hpke.open(key, hpke.seal(key.publicKey(), MESSAGE)));
        }
      }
      if (provider.name().equals("tink")) {
        Keysets.readAndUse(provider);
      }
    }
  }

  private static void agree(KeyExchange exchange) throws GeneralSecurityException {
    SecureRandom random = new SecureRandom();
    KeyShare share = exchange.offer(random);
    Encapsulation answer = exchange.answer(share.publicShare(), random);
    requireEqual(
        answer.secret().exposeSecret(), share.complete(answer.ciphertext()).exposeSecret());
  }

  private static void requireEqual(byte[] expected, byte[] found) {
    if (!Arrays.equals(expected, found)) {
      throw new AssertionError("the two sides disagree");
    }
  }

  /** Apart, because only one image has Tink. */
  private static final class Keysets {
    static void readAndUse(CryptoProvider provider) throws GeneralSecurityException {
      HybridConfig.register();
      KeysetHandle made =
          KeysetHandle.newBuilder()
              .addEntry(
                  KeysetHandle.generateEntryFromParametersName(
                          "DHKEM_X25519_HKDF_SHA256_HKDF_SHA256_AES_128_GCM")
                      .withRandomId()
                      .makePrimary())
              .build();
      String json = TinkJsonProtoKeysetFormat.serializeKeyset(made, InsecureSecretKeyAccess.get());
      TinkKeyset keyset =
          TinkKeyset.of(
              TinkJsonProtoKeysetFormat.parseKeyset(json, InsecureSecretKeyAccess.get()), provider);
      requireEqual(MESSAGE, keyset.decrypt(keyset.encrypt(MESSAGE, MESSAGE), MESSAGE));
    }
  }
}
