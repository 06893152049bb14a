package org.mortisetls.fuzz;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.bouncycastle.crypto.Signer;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Digest;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.crypto.Primitive;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/**
 * A provider that protects nothing. Records stay readable, no secret depends on the transcript, and
 * signatures pass. So a recorded handshake can be changed anywhere and still run to its end.
 */
final class Transparent {
  static final CryptoProvider PROVIDER = provider();

  private static final int SHARE_LENGTH = 8;

  interface StandIn extends Primitive {
    @Override
    default String library() {
      return "none";
    }
  }

  private Transparent() {}

  private static CryptoProvider provider() {
    CryptoProvider real = Pki.PROVIDER;
    CryptoProvider.Builder builder = CryptoProvider.builder("transparent");
    real.hashes().forEach(hash -> builder.add(new Zeros(hash)));
    real.aeads().forEach(aead -> builder.add(new Clear(aead, (byte) 0)));
    real.groups().forEach(group -> builder.add(new FixedExchange(group)));
    real.optionalGroups().forEach(group -> builder.addOptional(new FixedExchange(group)));
    real.signatureSchemes()
        .forEach(scheme -> builder.add(new Lenient(real.signature(scheme).orElseThrow())));
    real.hpkeSuites().stream()
        .map(HpkeSuite::kem)
        .distinct()
        .forEach(kem -> builder.add(new TransparentHpke(real.hpke(kem).orElseThrow())));
    return builder.build();
  }

  /** Lets the fuzzer get a tag or a key share wrong, and easily right again. */
  static void requireZeros(byte[] tag) throws CryptoException {
    if (!Arrays.equals(tag, new byte[tag.length])) {
      throw new CryptoException("not zeros");
    }
  }

  private record Zeros(@Override HashAlgorithm algorithm) implements HashFunction, Digest, StandIn {
    @Override
    public Digest start() {
      return this;
    }

    @Override
    public byte[] hmac(Secret key, byte[]... parts) {
      key.exposeSecret(); // Throws if the key was wiped.
      return current();
    }

    /** Keys differ by their labels, so that a record opens only in its own epoch. */
    @Override
    public Secret expand(Secret key, byte[] info, int length) {
      byte[] output = new byte[length];
      Arrays.fill(
          output,
          (byte) (Objects.hash(Arrays.hashCode(info), Arrays.hashCode(key.exposeSecret())) % 251));
      return Secret.wrap(output);
    }

    @Override
    public void update(byte[] input) {}

    @Override
    public byte[] current() {
      return new byte[algorithm.length()];
    }

    @Override
    public Digest fork() {
      return this;
    }
  }

  private record Clear(@Override AeadAlgorithm algorithm, byte mark)
      implements Aead, AeadKey, StandIn {
    @Override
    public AeadKey key(Secret key) {
      return new Clear(algorithm, key.exposeSecret()[0]);
    }

    @Override
    public Optional<HeaderMask> headerMask(Secret key) {
      return Optional.of(sample -> new byte[5]);
    }

    @Override
    public void seal(
        byte[] nonce,
        byte[] aad,
        ByteBuffer in,
        int inOffset,
        int length,
        ByteBuffer out,
        int outOffset) {
      byte[] sealed = new byte[length + algorithm.tagLength()];
      in.get(inOffset, sealed, 0, length);
      sealed[sealed.length - 1] = mark;
      out.put(outOffset, sealed);
    }

    @Override
    public void open(
        byte[] nonce,
        byte[] aad,
        ByteBuffer in,
        int inOffset,
        int length,
        ByteBuffer out,
        int outOffset)
        throws CryptoException {
      byte[] sealed = new byte[length];
      in.get(inOffset, sealed);
      if (length > 0) {
        sealed[length - 1] ^= mark;
      }
      out.put(outOffset, withoutTag(sealed, algorithm.tagLength()));
    }
  }

  static byte[] withoutTag(byte[] sealed, int tagLength) throws CryptoException {
    if (sealed.length < tagLength) {
      throw new CryptoException("shorter than a tag");
    }
    requireZeros(Arrays.copyOfRange(sealed, sealed.length - tagLength, sealed.length));
    return Arrays.copyOf(sealed, sealed.length - tagLength);
  }

  private record FixedExchange(@Override NamedGroup group)
      implements KeyExchange, KeyShare, StandIn {
    @Override
    public KeyShare offer(SecureRandom random) {
      return this;
    }

    @Override
    public Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
      return new Encapsulation(publicShare(), complete(peerShare));
    }

    @Override
    public byte[] publicShare() {
      return new byte[SHARE_LENGTH];
    }

    @Override
    public Secret complete(byte[] peerShare) throws CryptoException {
      requireZeros(peerShare);
      return Secret.wrap(new byte[SHARE_LENGTH]);
    }
  }

  private record Lenient(SignatureFunction real) implements SignatureFunction, StandIn {
    @Override
    public SignatureScheme scheme() {
      return real.scheme();
    }

    @Override
    public boolean verify(PublicKeyInfo key, byte[] message, byte[] signature) {
      return signature.length > 1;
    }

    @Override
    public Signer signer(PrivateKeyInfo key) throws CryptoException {
      real.signer(key); // Refuses a key that does not suit the scheme.
      return message -> new byte[2];
    }
  }
}
