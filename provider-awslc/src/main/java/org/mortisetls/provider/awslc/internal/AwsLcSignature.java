package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.RecentlyParsed;
import org.mortisetls.api.internal.algorithm.RsaKeys;
import org.mortisetls.api.internal.algorithm.SchemeRecipe;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.provider.awslc.internal.ffi.CallLength;
import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;
import org.mortisetls.provider.awslc.internal.ffi.NativeObject;
import org.mortisetls.provider.awslc.internal.ffi.Scoped;

/** A standard signature scheme. */
final class AwsLcSignature implements SignatureFunction {
  private static final NativeFunction SIGN_INIT =
      new NativeFunction(INT, "EVP_DigestSignInit", POINTER, OUT, POINTER, POINTER, POINTER);
  private static final NativeFunction VERIFY_INIT =
      new NativeFunction(INT, "EVP_DigestVerifyInit", POINTER, OUT, POINTER, POINTER, POINTER);
  private static final NativeFunction SET_PADDING =
      new NativeFunction(INT, "EVP_PKEY_CTX_set_rsa_padding", POINTER, INT);
  private static final NativeFunction SET_SALT_LENGTH =
      new NativeFunction(INT, "EVP_PKEY_CTX_set_rsa_pss_saltlen", POINTER, INT);
  private static final NativeFunction SIGN =
      new NativeFunction(INT, "EVP_DigestSign", POINTER, OUT, OUT, IN, SIZE);
  private static final NativeFunction VERIFY =
      new NativeFunction(INT, "EVP_DigestVerify", POINTER, IN, SIZE, IN, SIZE);
  private static final NativeFunction LONGEST_SIGNATURE =
      new NativeFunction(INT, "EVP_PKEY_size", POINTER);
  private static final NativeFunction BITS = new NativeFunction(INT, "EVP_PKEY_bits", POINTER);

  private static final int RSA_PKCS1_PSS_PADDING = 6;

  /** Hashing more than this, as in a large CRL, is no short call. */
  private static final int LONGEST_SHORT_MESSAGE = 32 * 1024;

  private final SchemeRecipe recipe;
  private final long hash;

  /** A key that drops out is freed by the collector, as another thread may still be using it. */
  private final RecentlyParsed<NativeObject> recentKeys = new RecentlyParsed<>();

  AwsLcSignature(SchemeRecipe recipe) {
    this.recipe = recipe;
    hash = recipe.prehash() == null ? 0 : AwsLcHash.method(recipe.hash());
  }

  @Override
  public SignatureScheme scheme() {
    return recipe.scheme();
  }

  @Override
  public String library() {
    return Build.NAME;
  }

  @Override
  public boolean isFips() {
    return Build.IS_FIPS;
  }

  @Override
  public boolean verify(PublicKeyInfo key, byte[] message, byte[] signature)
      throws CryptoException {
    NativeObject parsed = recentKeys.get(key.encoded(), () -> SignatureKeys.publicKey(key, recipe));
    return verify(parsed, callLength(key.algorithm(), message), recipe, message, signature);
  }

  @Override
  public boolean verifyWithSaltLength(
      PublicKeyInfo key, byte[] message, byte[] signature, int saltLength) throws CryptoException {
    SchemeRecipe salted = recipe.withSaltLength(saltLength);
    if (!RsaKeys.hasRoomForSalt(key, salted)) {
      return false;
    }
    NativeObject parsed = SignatureKeys.publicKey(key, salted);
    try {
      return verify(parsed, CallLength.LONG, salted, message, signature);
    } finally {
      parsed.close();
    }
  }

  private boolean verify(
      NativeObject owner,
      CallLength length,
      SchemeRecipe variant,
      byte[] message,
      byte[] signature) {
    try (Scoped key = owner.borrow();
        Scoped context = EvpKeys.digestContext()) {
      start(VERIFY_INIT, context, key, variant);
      return onFittingStack(
              () ->
                  VERIFY.attempt(
                      length,
                      context.address(),
                      signature,
                      signature.length,
                      message,
                      message.length))
          != 0;
    }
  }

  @Override
  public Signer signer(PrivateKeyInfo key) throws CryptoException {
    return new Loaded(key.algorithm(), SignatureKeys.privateKey(key, recipe));
  }

  private void start(NativeFunction init, Scoped context, Scoped key, SchemeRecipe variant) {
    long[] operation = new long[1]; // The context owns it.
    init.require(context.address(), operation, hash, 0, key.address());
    if (variant.family() == SchemeRecipe.Family.RSA_PSS) {
      // The mask takes the message's hash by default, as RFC 8446 section 4.2.3 requires.
      SET_PADDING.require(operation[0], RSA_PKCS1_PSS_PADDING);
      SET_SALT_LENGTH.require(operation[0], variant.saltLength());
    }
  }

  private long onFittingStack(LongSupplier call) {
    return recipe.family() == SchemeRecipe.Family.ML_DSA ? DeepStack.run(call) : call.getAsLong();
  }

  private static CallLength callLength(KeyAlgorithm key, byte[] message) {
    boolean quick = key.equals(KeyAlgorithm.P_256) || key.equals(KeyAlgorithm.ED25519);
    return quick && message.length <= LONGEST_SHORT_MESSAGE ? CallLength.SHORT : CallLength.LONG;
  }

  private final class Loaded implements Signer {
    private final KeyAlgorithm algorithm;
    private final NativeObject owner;
    private final int longestSignature;
    private final boolean approved;

    Loaded(KeyAlgorithm algorithm, NativeObject owner) {
      this.algorithm = algorithm;
      this.owner = owner;
      try (Scoped key = owner.borrow()) {
        longestSignature = (int) LONGEST_SIGNATURE.call(key.address());
        approved =
            Build.IS_FIPS
                && (!recipe.isRsa() || RsaKeys.isFipsSize((int) BITS.call(key.address())));
      }
    }

    @Override
    public byte[] sign(byte[] message) {
      byte[] signature = new byte[longestSignature];
      long[] length = {signature.length};
      try (Scoped key = owner.borrow();
          Scoped context = EvpKeys.digestContext()) {
        start(SIGN_INIT, context, key, recipe);
        onFittingStack(
            () ->
                SIGN.require(
                    callLength(algorithm, message),
                    context.address(),
                    signature,
                    length,
                    message,
                    message.length));
      }
      return length[0] == signature.length ? signature : Arrays.copyOf(signature, (int) length[0]);
    }

    @Override
    public boolean isFips() {
      return approved;
    }

    @Override
    public void wipe() {
      owner.close();
    }
  }
}
