package org.mortisetls.provider.jca.internal;

import java.security.GeneralSecurityException;
import java.security.Provider;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.ChaCha20ParameterSpec;
import org.mortisetls.api.crypto.HeaderMask;
import org.mortisetls.api.internal.HeaderSample;

/** QUIC header protection. */
final class JcaHeaderMasks {

  private JcaHeaderMasks() {}

  /** RFC 9001 section 5.4.3. */
  @SuppressWarnings("InsecureCryptoUsage") // The RFC calls for one raw block.
  static HeaderMask aes(SecretKey key, Provider provider) throws GeneralSecurityException {
    Cipher block = Cipher.getInstance("AES/ECB/NoPadding", provider);
    block.init(Cipher.ENCRYPT_MODE, key);
    block.doFinal(new byte[HeaderSample.LENGTH]); // A token may take the key and refuse to use it.
    return sample -> {
      try {
        return Arrays.copyOf(
            block.doFinal(sample, 0, HeaderSample.LENGTH), HeaderSample.MASK_LENGTH);
      } catch (GeneralSecurityException e) {
        throw ProviderList.broken(provider, e);
      }
    };
  }

  static HeaderMask chaCha20(SecretKey key, Provider provider) throws GeneralSecurityException {
    // Not every ChaCha20 takes a counter.
    chaCha20Mask(key, provider, new byte[HeaderSample.LENGTH]);
    return sample -> {
      try {
        return chaCha20Mask(key, provider, sample);
      } catch (GeneralSecurityException e) {
        throw ProviderList.broken(provider, e);
      }
    };
  }

  /** RFC 9001 section 5.4.4. The JDK refuses one cipher the same nonce twice, so each is new. */
  private static byte[] chaCha20Mask(SecretKey key, Provider provider, byte[] sample)
      throws GeneralSecurityException {
    int counter = HeaderSample.chaChaCounter(sample);
    byte[] nonce = HeaderSample.chaChaNonce(sample);
    Cipher stream = Cipher.getInstance("ChaCha20", provider);
    stream.init(Cipher.ENCRYPT_MODE, key, new ChaCha20ParameterSpec(nonce, counter));
    // Conscrypt draws a nonce of its own if it does not know the spec.
    if (!Arrays.equals(nonce, stream.getIV())) {
      throw new GeneralSecurityException("the provider ignored the nonce");
    }
    return stream.doFinal(new byte[HeaderSample.MASK_LENGTH]);
  }
}
