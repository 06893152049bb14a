package org.mortisetls.api;

/**
 * An authenticated cipher's identity. Every one takes a nonce of {@link #NONCE_LENGTH} bytes.
 *
 * @param name a name for people
 * @param keyLength the size of a key in bytes
 * @param tagLength the bytes that sealing adds
 * @param recordLimit how many full-size records one key may seal (RFC 8446 section 5.5)
 */
public record AeadAlgorithm(String name, int keyLength, int tagLength, long recordLimit) {
  public static final int NONCE_LENGTH = 12;

  public static final AeadAlgorithm AES_128_GCM =
      new AeadAlgorithm("AES-128-GCM", 16, 16, 1L << 24);
  public static final AeadAlgorithm AES_256_GCM =
      new AeadAlgorithm("AES-256-GCM", 32, 16, 1L << 24);
  public static final AeadAlgorithm CHACHA20_POLY1305 =
      new AeadAlgorithm("ChaCha20-Poly1305", 32, 16, Long.MAX_VALUE);

  @Override
  public String toString() {
    return name;
  }
}
