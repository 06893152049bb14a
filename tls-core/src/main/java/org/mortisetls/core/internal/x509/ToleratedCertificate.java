package org.mortisetls.core.internal.x509;

import java.security.InvalidKeyException;
import java.security.NoSuchAlgorithmException;
import java.security.NoSuchProviderException;
import java.security.Provider;
import java.security.PublicKey;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.PublicKeyInfo;

/**
 * A certificate that the JDK parses only as a {@link StandIn}. Its encoding, key and signature are
 * the real ones.
 */
@SuppressWarnings("serial") // A certificate is serialized as its encoding.
final class ToleratedCertificate extends ForwardingCertificate {
  private final byte[] encoded;
  private final SignedData signed;
  private final PublicKey key;

  ToleratedCertificate(byte[] encoded, X509Certificate standIn) throws CryptoException {
    super(standIn);
    this.encoded = encoded.clone();
    this.signed = SignedData.parse(encoded);
    PublicKeyInfo real = Certificates.publicKey(encoded);
    this.key =
        real.equals(Certificates.publicKey(standIn))
            ? standIn.getPublicKey()
            : new UnreadKey(real.algorithm().oid(), real.encoded());
  }

  /** A key that no installed JCA provider reads. */
  @SuppressWarnings("ArrayRecordComponent")
  private record UnreadKey(String oid, byte[] info) implements PublicKey {
    @Override
    public String getAlgorithm() {
      return oid;
    }

    @Override
    public String getFormat() {
      return "X.509";
    }

    @Override
    public byte[] getEncoded() {
      return info.clone();
    }
  }

  @Override
  public byte[] getEncoded() {
    return encoded.clone();
  }

  @Override
  public byte[] getTBSCertificate() {
    return signed.data().clone();
  }

  @Override
  public PublicKey getPublicKey() {
    return key;
  }

  @Override
  public void verify(PublicKey signer)
      throws NoSuchAlgorithmException, InvalidKeyException, SignatureException {
    verify(signer, (Provider) null);
  }

  @Override
  public void verify(PublicKey signer, @Nullable String provider)
      throws NoSuchAlgorithmException,
          NoSuchProviderException,
          InvalidKeyException,
          SignatureException {
    verify(signer, JcaVerification.provider(provider));
  }

  @Override
  public void verify(PublicKey signer, @Nullable Provider provider)
      throws NoSuchAlgorithmException, InvalidKeyException, SignatureException {
    new JcaVerification(getSigAlgName(), getSigAlgParams(), provider)
        .verify(signer, signed.data(), getSignature());
  }
}
