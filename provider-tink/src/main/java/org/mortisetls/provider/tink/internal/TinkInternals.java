package org.mortisetls.provider.tink.internal;

import com.google.crypto.tink.aead.internal.InsecureNonceChaCha20;
import com.google.crypto.tink.aead.internal.InsecureNonceChaCha20Poly1305;
import com.google.crypto.tink.hybrid.internal.HpkeAead;
import com.google.crypto.tink.hybrid.internal.HpkeKdf;
import com.google.crypto.tink.hybrid.internal.HpkeKem;
import com.google.crypto.tink.hybrid.internal.HpkeKemPrivateKey;
import com.google.crypto.tink.hybrid.internal.HpkePrimitiveFactory;
import com.google.crypto.tink.util.Bytes;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.crypto.AEADBadTagException;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CodePoint;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.HeaderSample;
import org.mortisetls.api.internal.algorithm.ArrayAeadKey;
import org.mortisetls.api.key.Secret;
import org.mortisetls.hpke.internal.LabeledKdf;

/**
 * Every use of Tink's {@code internal} packages. Its public API chooses its own nonces, and its
 * public HPKE is single-shot with no AAD and no export, so neither can carry a protocol.
 */
final class TinkInternals {
  private TinkInternals() {}

  private interface Call<T> {
    T run() throws GeneralSecurityException;
  }

  private interface Cipher {
    byte[] apply(boolean seal, byte[] key, byte[] nonce, byte[] input, byte[] aad)
        throws GeneralSecurityException;
  }

  static Map<KdfId, LabeledKdf> hpkeKdfs() {
    Map<KdfId, LabeledKdf> kdfs = new LinkedHashMap<>();
    for (KdfId id : KdfId.standard()) {
      kdfs.put(id, new Kdf(HpkePrimitiveFactory.createKdf(wire(id))));
    }
    return kdfs;
  }

  static Map<AeadId, Aead> hpkeAeads() {
    Map<AeadId, Aead> aeads = new LinkedHashMap<>();
    for (AeadId id : List.of(AeadId.AES_128_GCM, AeadId.AES_256_GCM, AeadId.CHACHA20_POLY1305)) {
      HpkeAead aead = expect(() -> HpkePrimitiveFactory.createAead(wire(id)));
      Cipher cipher =
          (seal, key, nonce, input, aad) ->
              seal ? aead.seal(key, nonce, input, aad) : aead.open(key, nonce, input, aad);
      aeads.put(id, new TinkAead(id.cipher().orElseThrow(), cipher));
    }
    return aeads;
  }

  static Aead chaCha20Poly1305() {
    return new TinkAead(
        AeadAlgorithm.CHACHA20_POLY1305,
        (seal, key, nonce, input, aad) -> {
          var aead = new InsecureNonceChaCha20Poly1305(key);
          return seal ? aead.encrypt(nonce, input, aad) : aead.decrypt(nonce, input, aad);
        });
  }

  static Optional<TinkKem.Decapsulator> decapsulator(KemId id) {
    if (!List.of(KemId.X25519, KemId.P_256, KemId.P_384, KemId.P_521).contains(id)) {
      return Optional.empty();
    }
    HpkeKem kem = expect(() -> HpkePrimitiveFactory.createKem(wire(id)));
    return Optional.of(
        (key, enc, senderKey) -> {
          Secret scalar = key.privateKey();
          var pair =
              new HpkeKemPrivateKey(
                  Bytes.copyFrom(scalar.exposeSecret()), Bytes.copyFrom(key.publicKey()));
          scalar.wipe();
          return senderKey == null
              ? kem.decapsulate(enc, pair)
              : kem.authDecapsulate(enc, pair, senderKey);
        });
  }

  private static byte[] wire(CodePoint id) {
    return new byte[] {(byte) (id.code() >>> 8), (byte) id.code()};
  }

  private static <T> T expect(Call<T> call) {
    try {
      return call.run();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Tink failed: " + e.getMessage(), e);
    }
  }

  private record Kdf(HpkeKdf kdf) implements LabeledKdf {
    @Override
    public String library() {
      return TinkFactory.LIBRARY;
    }

    @Override
    public Secret extract(byte[] suiteId, Secret salt, String label, byte[] inputKeyMaterial) {
      return Secret.wrap(
          expect(() -> kdf.labeledExtract(salt.exposeSecret(), inputKeyMaterial, label, suiteId)));
    }

    @Override
    public Secret expand(byte[] suiteId, Secret key, String label, byte[] info, int length) {
      return Secret.wrap(
          expect(() -> kdf.labeledExpand(key.exposeSecret(), info, label, suiteId, length)));
    }
  }

  private record TinkAead(AeadAlgorithm algorithm, Cipher cipher) implements Aead {
    @Override
    public String library() {
      return TinkFactory.LIBRARY;
    }

    @Override
    public AeadKey key(Secret key) {
      Secret kept = key.copy();
      return new ArrayAeadKey(algorithm, key) {
        @Override
        protected void forgetKey() {
          kept.wipe();
        }

        @Override
        protected boolean process(
            boolean seal,
            byte[] nonce,
            byte[] aad,
            byte[] in,
            int inAt,
            int length,
            byte[] out,
            int outAt)
            throws GeneralSecurityException {
          byte[] input = Arrays.copyOfRange(in, inAt, inAt + length);
          try {
            byte[] output = cipher.apply(seal, kept.exposeSecret(), nonce, input, aad);
            System.arraycopy(output, 0, out, outAt, output.length);
            Arrays.fill(seal ? input : output, (byte) 0);
            return true;
          } catch (AEADBadTagException badTag) {
            return false;
          }
        }
      };
    }

    /** RFC 9001 section 5.4.4. */
    @Override
    public Optional<HeaderMask> headerMask(Secret key) {
      if (!algorithm.equals(AeadAlgorithm.CHACHA20_POLY1305)) {
        return Optional.empty();
      }
      Secret kept = key.copy();
      return Optional.of(
          sample ->
              expect(
                  () ->
                      new InsecureNonceChaCha20(
                              kept.exposeSecret(), HeaderSample.chaChaCounter(sample))
                          .encrypt(
                              HeaderSample.chaChaNonce(sample),
                              new byte[HeaderSample.MASK_LENGTH])));
    }
  }
}
