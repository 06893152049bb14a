package org.mortisetls.jsse.internal;

import java.math.BigInteger;
import java.security.AlgorithmConstraints;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPublicKeySpec;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.InvalidParameterSpecException;
import java.security.spec.KeySpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.security.spec.XECPublicKeySpec;
import java.util.Arrays;
import javax.crypto.spec.DHPublicKeySpec;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.algorithm.Curve;
import org.mortisetls.api.internal.algorithm.FiniteField;
import org.mortisetls.api.key.PublicKeyInfo;

/**
 * Shows {@link AlgorithmConstraints} the peer's key share as the JDK's kind of key, as SunJSSE
 * does. The JDK has no hybrid keys, so a hybrid share is shown as its halves.
 *
 * @param fromClient whether the peer is the client. A server's ML-KEM share is a ciphertext, and no
 *     key.
 */
record KeyShareConstraints(AlgorithmConstraints constraints, boolean fromClient) {
  private static final int X25519_LENGTH = Curve.X25519.publicKeyLength();

  /**
   * A share that cannot be read is not permitted. One of a group that the JDK cannot express is.
   */
  boolean permit(NamedGroup group, byte[] share) {
    return switch (group.name()) {
      case "x25519" -> permitX25519(share);
      case "secp256r1" -> permitPoint(Curve.P_256, share);
      case "secp384r1" -> permitPoint(Curve.P_384, share);
      case "secp521r1" -> permitPoint(Curve.P_521, share);
      case "ffdhe2048" -> permitElement(FiniteField.FFDHE2048, share);
      case "ffdhe3072" -> permitElement(FiniteField.FFDHE3072, share);
      case "ffdhe4096" -> permitElement(FiniteField.FFDHE4096, share);
      case "MLKEM768" -> permitMlKem(KeyAlgorithm.ML_KEM_768, share);
      case "MLKEM1024" -> permitMlKem(KeyAlgorithm.ML_KEM_1024, share);
      case "X25519MLKEM768" -> // This hybrid alone has its curve last.
          permitX25519(from(share.length - X25519_LENGTH, share))
              && permitMlKem(KeyAlgorithm.ML_KEM_768, upTo(share.length - X25519_LENGTH, share));
      case "SecP256r1MLKEM768" -> permitHybrid(Curve.P_256, KeyAlgorithm.ML_KEM_768, share);
      case "SecP384r1MLKEM1024" -> permitHybrid(Curve.P_384, KeyAlgorithm.ML_KEM_1024, share);
      default -> true;
    };
  }

  private boolean permitHybrid(Curve curve, KeyAlgorithm mlKem, byte[] share) {
    int point = curve.publicKeyLength();
    return permitPoint(curve, upTo(point, share)) && permitMlKem(mlKem, from(point, share));
  }

  private static byte[] upTo(int end, byte[] share) {
    return Arrays.copyOf(share, Math.max(0, Math.min(end, share.length)));
  }

  private static byte[] from(int start, byte[] share) {
    return Arrays.copyOfRange(share, Math.max(0, Math.min(start, share.length)), share.length);
  }

  /** The number is little-endian, and its top bit does not count (RFC 7748 section 5). */
  private boolean permitX25519(byte[] share) {
    if (share.length != X25519_LENGTH) {
      return false;
    }
    byte[] bigEndian = new byte[X25519_LENGTH];
    for (int i = 0; i < X25519_LENGTH; i++) {
      bigEndian[i] = share[X25519_LENGTH - 1 - i];
    }
    BigInteger u = new BigInteger(1, bigEndian).clearBit(255);
    return permitKey("XDH", new XECPublicKeySpec(NamedParameterSpec.X25519, u));
  }

  private boolean permitPoint(Curve named, byte[] share) {
    ECParameterSpec curve;
    try {
      curve = AlgorithmFilter.curve(named.standardName()).getParameterSpec(ECParameterSpec.class);
      named.checkPublicKeyForm(share);
    } catch (InvalidParameterSpecException e) {
      throw cannotAsk(named.standardName(), e);
    } catch (CryptoException malformed) {
      return false;
    }
    int size = named.scalarLength();
    var point =
        new ECPoint(new BigInteger(1, share, 1, size), new BigInteger(1, share, 1 + size, size));
    return permitKey("EC", new ECPublicKeySpec(point, curve));
  }

  private boolean permitElement(FiniteField field, byte[] share) {
    return permitKey(
        "DiffieHellman",
        new DHPublicKeySpec(new BigInteger(1, share), field.prime(), FiniteField.GENERATOR));
  }

  /** The JDK has had ML-KEM keys since version 24. */
  private boolean permitMlKem(KeyAlgorithm algorithm, byte[] share) {
    return !fromClient
        || Runtime.version().feature() < 24
        || permitKey(
            "ML-KEM", new X509EncodedKeySpec(PublicKeyInfo.of(algorithm, share).encoded()));
  }

  private boolean permitKey(String algorithm, KeySpec key) {
    try {
      return constraints.permits(
          AlgorithmFilter.AGREEMENT, KeyFactory.getInstance(algorithm).generatePublic(key));
    } catch (InvalidKeySpecException e) {
      return false;
    } catch (NoSuchAlgorithmException e) {
      throw cannotAsk(algorithm, e);
    }
  }

  private static ConfigException cannotAsk(String subject, Exception cause) {
    return new ConfigException(
        "the algorithm constraints cannot be asked about keys of " + subject + ": " + cause);
  }
}
