package org.mortisetls.provider.jca.internal;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Optional;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.internal.algorithm.ArrayAeadKey;
import org.mortisetls.api.key.Secret;

/** AES-GCM or ChaCha20-Poly1305. */
final class JcaAead implements Aead {
  private final AeadAlgorithm algorithm;
  private final Provider provider;
  private final boolean approved;
  private final ProviderList maskProviders;
  private final boolean chaCha;
  private final String transformation;
  private final boolean takesDirectBuffers;

  JcaAead(AeadAlgorithm algorithm, Provider provider, ProviderList maskProviders)
      throws GeneralSecurityException {
    this.algorithm = algorithm;
    this.provider = provider;
    approved =
        !algorithm.equals(AeadAlgorithm.CHACHA20_POLY1305) && BcFips.isApprovedOnly(provider);
    this.maskProviders = maskProviders;
    // The JDK and ACCP are slower on direct buffers than on an array and two copies.
    takesDirectBuffers = provider.getName().equals("Conscrypt");
    chaCha = algorithm.equals(AeadAlgorithm.CHACHA20_POLY1305);
    transformation =
        !chaCha
            ? "AES/GCM/NoPadding"
            : provider.getService("Cipher", "ChaCha20-Poly1305") != null
                ? "ChaCha20-Poly1305"
                : "ChaCha20/Poly1305/NoPadding";
    Cipher.getInstance(transformation, provider)
        .init(
            Cipher.ENCRYPT_MODE,
            keySpec(Secret.wrap(new byte[algorithm.keyLength()])),
            parameters(new byte[algorithm.nonceLength()]));
  }

  @Override
  public AeadAlgorithm algorithm() {
    return algorithm;
  }

  @Override
  public String library() {
    return ProviderList.library(provider);
  }

  @Override
  public boolean isFips() {
    return approved;
  }

  @Override
  public AeadKey key(Secret key) {
    try {
      return new Keyed(key);
    } catch (GeneralSecurityException e) {
      throw ProviderList.broken(provider, e);
    }
  }

  @Override
  public Optional<HeaderMask> headerMask(Secret key) {
    SecretKeySpec spec = keySpec(key);
    return maskProviders.first(
        candidate ->
            chaCha
                ? JcaHeaderMasks.chaCha20(spec, candidate)
                : JcaHeaderMasks.aes(spec, candidate));
  }

  private SecretKeySpec keySpec(Secret key) {
    return new SecretKeySpec(key.exposeSecret(), chaCha ? "ChaCha20" : "AES");
  }

  private AlgorithmParameterSpec parameters(byte[] nonce) {
    return chaCha
        ? new IvParameterSpec(nonce)
        : new GCMParameterSpec(Byte.SIZE * algorithm.tagLength(), nonce);
  }

  /** The JCA has no way to overwrite the key in a {@link Cipher} or a {@link SecretKeySpec}. */
  private final class Keyed extends ArrayAeadKey {
    private final SecretKeySpec key;
    private Cipher cipher = Cipher.getInstance(transformation, provider);

    Keyed(Secret key) throws GeneralSecurityException {
      super(algorithm, key);
      this.key = keySpec(key);
    }

    @Override
    protected void forgetNonce() throws GeneralSecurityException {
      cipher = Cipher.getInstance(transformation, provider);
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
      start(seal, nonce, aad);
      try {
        cipher.doFinal(in, inAt, length, out, outAt);
        return true;
      } catch (BadPaddingException badTag) {
        return refuse(seal, badTag);
      }
    }

    @Override
    protected boolean takesDirectBuffers() {
      return takesDirectBuffers;
    }

    @Override
    protected boolean process(boolean seal, byte[] nonce, byte[] aad, ByteBuffer in, ByteBuffer out)
        throws GeneralSecurityException {
      start(seal, nonce, aad);
      try {
        cipher.doFinal(in, out);
        return true;
      } catch (BadPaddingException badTag) {
        return refuse(seal, badTag);
      }
    }

    private void start(boolean seal, byte[] nonce, byte[] aad) throws GeneralSecurityException {
      cipher.init(seal ? Cipher.ENCRYPT_MODE : Cipher.DECRYPT_MODE, key, parameters(nonce));
      cipher.updateAAD(aad);
    }

    private static boolean refuse(boolean seal, BadPaddingException badTag)
        throws BadPaddingException {
      if (seal) {
        throw badTag;
      }
      return false;
    }
  }
}
