package org.mortisetls.provider.bc.internal;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import org.bouncycastle.crypto.signers.DSAEncoding;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;

/**
 * Ecdsa-Sig-Value (RFC 3279 section 2.2.3). Bouncy Castle's own encoding would load its whole ASN.1
 * parser into a new JVM.
 */
final class EcdsaEncoding implements DSAEncoding {
  @Override
  public byte[] encode(BigInteger order, BigInteger r, BigInteger s) {
    return DerWriter.sequence(DerWriter.integer(r), DerWriter.integer(s));
  }

  /** Leaves the range of the two numbers to the verifier. */
  @Override
  public BigInteger[] decode(BigInteger order, byte[] signature) throws IOException {
    BigInteger r;
    BigInteger s;
    try {
      DerReader numbers = DerReader.only(DerTag.SEQUENCE, signature);
      r = numbers.integer();
      s = numbers.integer();
    } catch (CryptoException malformed) {
      throw new IOException(malformed);
    }
    // DER allows one encoding, so nobody can make a second valid signature by changing it.
    if (!Arrays.equals(signature, encode(order, r, s))) {
      throw new IOException("the signature is not two integers in DER");
    }
    return new BigInteger[] {r, s};
  }
}
