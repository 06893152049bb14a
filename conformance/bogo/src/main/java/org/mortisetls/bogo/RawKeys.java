package org.mortisetls.bogo;

import java.io.IOException;
import java.nio.file.Path;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.crypto.util.SubjectPublicKeyInfoFactory;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.trust.Credential;

/** The runner gives only the private half of a raw key, RSA or ECDSA. */
final class RawKeys {
  private RawKeys() {}

  static Credential read(Path privateKey) throws IOException {
    AsymmetricKeyParameter key =
        PrivateKeyFactory.createKey(KeyFiles.readPrivateKey(privateKey).encoded().exposeSecret());
    try {
      return Credential.ofRawKey(
          PublicKeyInfo.parse(
              SubjectPublicKeyInfoFactory.createSubjectPublicKeyInfo(publicHalf(key))
                  .getEncoded()));
    } catch (CryptoException e) {
      throw new IOException("the runner's raw key is unusable", e);
    }
  }

  private static AsymmetricKeyParameter publicHalf(AsymmetricKeyParameter key) {
    if (key instanceof RSAPrivateCrtKeyParameters rsa) {
      return new RSAKeyParameters(false, rsa.getModulus(), rsa.getPublicExponent());
    }
    ECPrivateKeyParameters ec = (ECPrivateKeyParameters) key;
    return new ECPublicKeyParameters(
        ec.getParameters().getG().multiply(ec.getD()), ec.getParameters());
  }
}
