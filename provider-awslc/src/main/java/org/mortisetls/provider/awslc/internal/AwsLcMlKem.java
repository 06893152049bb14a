package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.internal.algorithm.MlKem;
import org.mortisetls.api.key.Secret;
import org.mortisetls.provider.awslc.internal.ffi.CallLength;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** ML-KEM (FIPS 203). AWS-LC draws keys and secrets from its own generator. */
record AwsLcMlKem(MlKem sizes) implements KeyExchange {
  private static final NativeFunction CTX_NEW =
      new NativeFunction(POINTER, "EVP_PKEY_CTX_new_id", INT, POINTER);
  private static final NativeFunction SET_PARAMETERS =
      new NativeFunction(INT, "EVP_PKEY_CTX_kem_set_params", POINTER, INT);
  private static final NativeFunction GENERATE_INIT =
      new NativeFunction(INT, "EVP_PKEY_keygen_init", POINTER);
  private static final NativeFunction GENERATE =
      new NativeFunction(INT, "EVP_PKEY_keygen", POINTER, OUT);
  private static final NativeFunction GENERATE_FROM_SEED =
      new NativeFunction(INT, "EVP_PKEY_keygen_deterministic", POINTER, OUT, IN, OUT);
  private static final NativeFunction NEW_PUBLIC_KEY =
      new NativeFunction(POINTER, "EVP_PKEY_kem_new_raw_public_key", INT, IN, SIZE);
  private static final NativeFunction NEW_KEY_PAIR =
      new NativeFunction(POINTER, "EVP_PKEY_kem_new_raw_key", INT, IN, SIZE, IN, SIZE);
  private static final NativeFunction CHECK_KEY_PAIR =
      new NativeFunction(INT, "EVP_PKEY_kem_check_key", POINTER);
  private static final NativeFunction ENCAPSULATE =
      new NativeFunction(INT, "EVP_PKEY_encapsulate", POINTER, OUT, OUT, OUT, OUT);
  private static final NativeFunction DECAPSULATE =
      new NativeFunction(INT, "EVP_PKEY_decapsulate", POINTER, OUT, OUT, IN, SIZE);

  private static final int EVP_PKEY_KEM = 970;
  private static final int SECRET_LENGTH = 32;

  @Override
  public NamedGroup group() {
    return sizes.group();
  }

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public boolean isFips() {
    return Build.IS_FIPS;
  }

  /** The numbers are those of nid.h. */
  private int nid() {
    return switch (sizes) {
      case ML_KEM_512 -> 988;
      case ML_KEM_768 -> 989;
      case ML_KEM_1024 -> 990;
    };
  }

  @Override
  public KeyShare offer(SecureRandom random) {
    return generate((context, key) -> GENERATE.require(context, key));
  }

  /** Expands a seed (FIPS 203 algorithm 16). */
  Pair fromSeed(Secret seed) throws CryptoException {
    byte[] bytes = seed.exposeSecret();
    Bytes.requireLength(bytes, MlKem.SEED_LENGTH, sizes, "seed");
    return generate(
        (context, key) ->
            GENERATE_FROM_SEED.require(context, key, bytes, new long[] {bytes.length}));
  }

  private Pair generate(BiConsumer<Long, long[]> generator) {
    long[] key = new long[1];
    try (Scoped context = Scoped.of(CTX_NEW.require(EVP_PKEY_KEM, 0), EvpKeys.CTX_FREE)) {
      SET_PARAMETERS.require(context.address(), nid());
      GENERATE_INIT.require(context.address());
      generator.accept(context.address(), key);
    }
    return new Pair(sizes, EvpKeys.own(key[0]));
  }

  /** Loads a secret vector, the public key, its hash and z (FIPS 203 algorithm 16). */
  Pair fromExpanded(Secret expanded) throws CryptoException {
    byte[] bytes = expanded.exposeSecret();
    int length = sizes.publicKeyLength();
    Bytes.requireLength(bytes, 2 * length + SECRET_LENGTH, sizes, "expanded private key");
    int start = length - SECRET_LENGTH;
    byte[] publicKey = Arrays.copyOfRange(bytes, start, start + length);
    long key =
        NEW_KEY_PAIR.attempt(CallLength.SHORT, nid(), publicKey, length, bytes, bytes.length);
    if (key == 0 || CHECK_KEY_PAIR.attempt(CallLength.LONG, key) == 0) {
      EvpKeys.FREE.call(key);
      throw new CryptoException("the expanded " + sizes + " private key is invalid");
    }
    return new Pair(sizes, EvpKeys.own(key));
  }

  @Override
  public Encapsulation answer(byte[] peerShare, SecureRandom random) throws CryptoException {
    sizes.checkPublicKeyLength(peerShare);
    byte[] ciphertext = new byte[sizes.ciphertextLength()];
    byte[] secret = new byte[SECRET_LENGTH];
    // Either call may be the one that makes the modulus check of FIPS 203 section 7.2.
    long address = NEW_PUBLIC_KEY.attempt(CallLength.SHORT, nid(), peerShare, peerShare.length);
    if (address != 0) {
      try (Scoped key = Scoped.of(address, EvpKeys.FREE);
          Scoped context = EvpKeys.context(key)) {
        long[] ciphertextLength = {ciphertext.length};
        long[] secretLength = {secret.length};
        if (ENCAPSULATE.attempt(
                CallLength.SHORT,
                context.address(),
                ciphertext,
                ciphertextLength,
                secret,
                secretLength)
            != 0) {
          return new Encapsulation(ciphertext, Secret.wrap(secret));
        }
      }
    }
    throw new CryptoException("the " + sizes + " public key has a coefficient out of range");
  }

  /** A key pair, which decapsulates any number of times and on many threads at once. */
  record Pair(MlKem sizes, NativeObject key) implements KeyShare {
    @Override
    public byte[] publicShare() {
      return EvpKeys.rawPublicKey(key, sizes.publicKeyLength());
    }

    @Override
    public Secret complete(byte[] peerShare) throws CryptoException {
      sizes.checkCiphertext(peerShare);
      byte[] secret = new byte[SECRET_LENGTH];
      try (Scoped own = key.borrow();
          Scoped context = EvpKeys.context(own)) {
        DECAPSULATE.require(
            context.address(), secret, new long[] {secret.length}, peerShare, peerShare.length);
      }
      return Secret.wrap(secret);
    }

    @Override
    public void wipe() {
      key.close();
    }
  }
}
