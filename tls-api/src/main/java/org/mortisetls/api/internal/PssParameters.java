package org.mortisetls.api.internal;

import java.math.BigInteger;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.error.CryptoException;

/**
 * The RSASSA-PSS-params of a key or a signature (RFC 4055 section 3.1). The JCA's parser will not
 * do: it belongs to whichever provider is installed, and the JDK's takes fields in any order.
 *
 * @param hash the object identifier of the hash
 * @param masksWithHash whether the mask is MGF1 over that same hash
 * @param saltLength the length of a signature's salt, or the least that a key allows
 */
public record PssParameters(String hash, boolean masksWithHash, BigInteger saltLength) {
  private static final String MGF1 = "1.2.840.113549.1.1.8";
  private static final BigInteger DEFAULT_SALT_LENGTH = BigInteger.valueOf(20);

  /** Consumes the fields. */
  public static PssParameters read(DerReader fields) throws CryptoException {
    String hash = readHash(fields);
    boolean masksWithHash = hash.equals(HashOids.SHA_1);
    if (fields.nextIs(DerTag.explicit(1))) {
      DerReader mask = fields.enter(DerTag.explicit(1)).enter(DerTag.SEQUENCE);
      masksWithHash = mask.oid().equals(MGF1) && mask.enter(DerTag.SEQUENCE).oid().equals(hash);
    }
    BigInteger saltLength =
        fields.nextIs(DerTag.explicit(2))
            ? fields.enter(DerTag.explicit(2)).integer()
            : DEFAULT_SALT_LENGTH;
    // The one trailer that there is may be left out or spelled out.
    if (fields.nextIs(DerTag.explicit(3))
        && !fields.enter(DerTag.explicit(3)).integer().equals(BigInteger.ONE)) {
      throw new CryptoException("the trailer field of the PSS parameters is not 1");
    }
    return new PssParameters(hash, masksWithHash, saltLength);
  }

  /** Consumes the first field alone, and returns the object identifier of the hash. */
  public static String readHash(DerReader fields) throws CryptoException {
    return fields.nextIs(DerTag.explicit(0))
        ? fields.enter(DerTag.explicit(0)).enter(DerTag.SEQUENCE).oid()
        : HashOids.SHA_1;
  }

  /** Tells whether a key that is tied to these parameters may sign as TLS does (section 3.3). */
  public boolean permit(HashAlgorithm wanted) {
    return permit(wanted, wanted.length());
  }

  /** Tells whether such a key may sign with a salt of {@code wantedSaltLength} bytes. */
  public boolean permit(HashAlgorithm wanted, int wantedSaltLength) {
    return areOver(wanted) && saltLength.compareTo(BigInteger.valueOf(wantedSaltLength)) <= 0;
  }

  /** RFC 8446 section 4.2.3: the mask uses the same hash, and the salt is as long as a digest. */
  public boolean areThoseOfTls(HashAlgorithm wanted) {
    return areOver(wanted) && saltLength.equals(BigInteger.valueOf(wanted.length()));
  }

  /** Tells whether both the message and the mask use {@code wanted}. */
  public boolean areOver(HashAlgorithm wanted) {
    return masksWithHash && wanted.name().equals(HashOids.nameOf(hash));
  }
}
