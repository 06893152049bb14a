package org.mortisetls.hpke.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;

/** The labelled functions over HKDF. */
record Hkdf(HashFunction hash) implements LabeledKdf {
  private static final byte[] VERSION = "HPKE-v1".getBytes(US_ASCII);

  @Override
  public String library() {
    return hash.library();
  }

  @Override
  public Secret extract(byte[] suiteId, Secret salt, String label, byte[] inputKeyMaterial) {
    return Secret.wrap(
        hash.hmac(salt, VERSION, suiteId, label.getBytes(US_ASCII), inputKeyMaterial));
  }

  @Override
  public Secret expand(byte[] suiteId, Secret key, String label, byte[] info, int length) {
    byte[] prefix = {(byte) (length >>> 8), (byte) length};
    return hash.expand(
        key, Bytes.concat(prefix, VERSION, suiteId, label.getBytes(US_ASCII), info), length);
  }
}
