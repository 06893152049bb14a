package org.mortisetls.provider.jca.internal;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.DiffieHellman;
import org.mortisetls.api.crypto.Digest;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.crypto.Kem;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.internal.algorithm.SeededKey;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.Secret;

/** Uses each kind of primitive as a connection would, on keys that protect nothing. */
final class Trials {
  private static final byte[] MESSAGE = new byte[40];

  private Trials() {}

  /** A transcript is read while it grows, and HKDF has HMAC keys of any length. */
  static void hash(HashFunction hash) throws GeneralSecurityException {
    Digest transcript = hash.start();
    transcript.update(MESSAGE);
    transcript.current();
    transcript.update(MESSAGE);
    expect(Arrays.equals(transcript.fork().current(), hash.hash(MESSAGE, MESSAGE)));
    // HMAC pads its key with zeros, so these two keys are the same.
    expect(Arrays.equals(hash.hmac(zeros(0), MESSAGE), hash.hmac(zeros(64), MESSAGE)));
  }

  /** One key protects a series of records, in place, and outlives a forgery. */
  static void cipher(Aead aead) throws GeneralSecurityException {
    AeadKey sealer = aead.key(zeros(aead.algorithm().keyLength()));
    AeadKey opener = aead.key(zeros(aead.algorithm().keyLength()));
    byte[] nonce = new byte[aead.algorithm().nonceLength()];
    for (int length : new int[] {MESSAGE.length, 0}) {
      nonce[0]++;
      byte[] aad = new byte[length];
      ByteBuffer record = ByteBuffer.allocate(length + aead.algorithm().tagLength());
      sealer.seal(nonce, aad, record, 0, length, record, 0);
      expect(!opens(opener, nonce, new byte[1], record, ByteBuffer.allocate(length)));
      expect(opens(opener, nonce, aad, record, record));
      expect(record.limit(length).equals(ByteBuffer.allocate(length)));
    }
  }

  private static boolean opens(
      AeadKey key, byte[] nonce, byte[] aad, ByteBuffer in, ByteBuffer out) {
    try {
      key.open(nonce, aad, in, 0, in.limit(), out, 0);
      return true;
    } catch (CryptoException notAuthentic) {
      return false;
    }
  }

  static void ephemeralKeys(DiffieHellman curve) throws GeneralSecurityException {
    SecureRandom random = new SecureRandom();
    agree(curve.generate(random), curve.generate(random));
  }

  /** HPKE also loads private keys, which a token may refuse. */
  static void storedKeys(DiffieHellman curve, int scalarLength) throws GeneralSecurityException {
    byte[] scalar = new byte[scalarLength];
    Arrays.fill(scalar, (byte) 1);
    agree(curve.load(Secret.wrap(scalar)), curve.generate(new SecureRandom()));
  }

  private static void agree(DiffieHellman.Key ours, DiffieHellman.Key theirs)
      throws GeneralSecurityException {
    expect(ours.agree(theirs.publicKey()).equals(theirs.agree(ours.publicKey())));
  }

  static void keyExchange(KeyExchange exchange) throws GeneralSecurityException {
    SecureRandom random = new SecureRandom();
    KeyShare share = exchange.offer(random);
    Encapsulation answer = exchange.answer(share.publicShare(), random);
    expect(share.complete(answer.ciphertext()).equals(answer.secret()));
  }

  static void kem(Kem kem) throws GeneralSecurityException {
    Kem.Key key = kem.derive(zeros(32));
    Encapsulation sent = kem.encapsulate(key.publicKey(), new SecureRandom());
    expect(key.decapsulate(sent.ciphertext(), null).equals(sent.secret()));
  }

  /** The key is one from outside, as a key from a file is. Any of {@code makers} may make it. */
  static void signature(SignatureFunction scheme, ProviderList makers)
      throws GeneralSecurityException {
    KeyAlgorithm kind = scheme.scheme().keyAlgorithm();
    Sample keys =
        kind.equals(KeyAlgorithm.RSA) || kind.equals(KeyAlgorithm.RSA_PSS)
            ? Sample.rsa(kind)
            : makers
                .first(maker -> Sample.generate(kind, maker))
                .orElseThrow(
                    () ->
                        new GeneralSecurityException(
                            "no provider gives out a " + kind + " key to try"));
    byte[] signature = scheme.signer(keys.privateKey).sign(MESSAGE);
    expect(scheme.verify(keys.publicKey, MESSAGE, signature));
    expect(!scheme.verify(keys.publicKey, new byte[1], signature));
  }

  private static Secret zeros(int length) {
    return Secret.wrap(new byte[length]);
  }

  private static void expect(boolean right) throws GeneralSecurityException {
    if (!right) {
      throw new GeneralSecurityException("the result is wrong");
    }
  }

  private record Sample(PrivateKeyInfo privateKey, PublicKeyInfo publicKey) {
    static Sample generate(KeyAlgorithm kind, Provider maker) throws GeneralSecurityException {
      Optional<Curve> curve = Curve.find(kind);
      var generator =
          KeyPairGenerator.getInstance(curve.isPresent() ? "EC" : kind.toString(), maker);
      if (curve.isPresent()) {
        generator.initialize(new ECGenParameterSpec(curve.get().standardName()));
      }
      KeyPair pair = generator.generateKeyPair();
      byte[] encoded = pair.getPrivate().getEncoded();
      if (encoded == null) {
        throw new GeneralSecurityException("the key cannot be exported");
      }
      return new Sample(
          inOneForm(PrivateKeyInfo.parse(encoded)),
          PublicKeyInfo.parse(pair.getPublic().getEncoded()));
    }

    /** A provider may write an ML-DSA key as both seed and expansion, and take back only one. */
    private static PrivateKeyInfo inOneForm(PrivateKeyInfo key) throws CryptoException {
      return key.algorithm().toString().startsWith("ML-DSA")
          ? SeededKey.parse(key, SchemeRecipe.ML_DSA_SEED_LENGTH).encode()
          : key;
    }

    /** Finding primes takes long, so these are the first after two round numbers of 1024 bits. */
    static Sample rsa(KeyAlgorithm kind) {
      BigInteger p = BigInteger.valueOf(7).shiftLeft(1021).add(BigInteger.valueOf(309));
      BigInteger q = BigInteger.valueOf(3).shiftLeft(1022).add(BigInteger.valueOf(1037));
      BigInteger n = p.multiply(q);
      BigInteger e = BigInteger.valueOf(65537);
      BigInteger belowP = p.subtract(BigInteger.ONE);
      BigInteger belowQ = q.subtract(BigInteger.ONE);
      BigInteger d = e.modInverse(belowP.multiply(belowQ).divide(belowP.gcd(belowQ)));
      // RFC 8017 appendix A.1.
      byte[] privateKey =
          sequence(BigInteger.ZERO, n, e, d, p, q, d.mod(belowP), d.mod(belowQ), q.modInverse(p));
      return new Sample(
          PrivateKeyInfo.of(kind, Secret.wrap(privateKey)), PublicKeyInfo.of(kind, sequence(n, e)));
    }

    private static byte[] sequence(BigInteger... numbers) {
      return DerWriter.sequence(Stream.of(numbers).map(DerWriter::integer).toArray(byte[][]::new));
    }
  }
}
