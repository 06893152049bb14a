package org.mortisetls.api.internal.algorithm;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import org.mortisetls.api.hpke.KemId;

/** How ML-KEM and its hybrids derive a private key in HPKE (draft-ietf-hpke-pq). */
public final class LabeledDerive {
  private LabeledDerive() {}

  /**
   * Returns what SHAKE256 absorbs after the input key material in {@code LabeledDerive(ikm,
   * "DeriveKeyPair", "", Nsk)}.
   */
  public static byte[] keyPairSuffix(KemId id) {
    byte[] label = "DeriveKeyPair".getBytes(US_ASCII);
    return ByteBuffer.allocate(16 + label.length)
        .put("HPKE-v1KEM".getBytes(US_ASCII))
        .putChar((char) id.code())
        .putChar((char) label.length)
        .put(label)
        .putChar((char) id.sizes().privateKey())
        .array();
  }
}
