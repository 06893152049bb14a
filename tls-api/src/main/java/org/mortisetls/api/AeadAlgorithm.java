package org.mortisetls.api;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** An authenticated cipher's identity. Two are equal when their names are. */
public final class AeadAlgorithm {
  private static final int NONCE_LENGTH = 12;

  public static final AeadAlgorithm AES_128_GCM = of("AES-128-GCM", 16, 16, 1L << 24);
  public static final AeadAlgorithm AES_256_GCM = of("AES-256-GCM", 32, 16, 1L << 24);
  public static final AeadAlgorithm CHACHA20_POLY1305 =
      of("ChaCha20-Poly1305", 32, 16, Long.MAX_VALUE);

  private final String name;
  private final int keyLength;
  private final int tagLength;
  private final long recordLimit;

  private AeadAlgorithm(String name, int keyLength, int tagLength, long recordLimit) {
    this.name = requireNonNull(name);
    this.keyLength = keyLength;
    this.tagLength = tagLength;
    this.recordLimit = recordLimit;
  }

  /** Defines a cipher that takes a nonce of 12 bytes. */
  public static AeadAlgorithm of(String name, int keyLength, int tagLength, long recordLimit) {
    return new AeadAlgorithm(name, keyLength, tagLength, recordLimit);
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the size of a key in bytes. */
  public int keyLength() {
    return keyLength;
  }

  /** Returns the size of a nonce in bytes. */
  public int nonceLength() {
    return NONCE_LENGTH;
  }

  /** Returns the bytes that sealing adds. */
  public int tagLength() {
    return tagLength;
  }

  /** Returns how many full-size records one key may seal (RFC 8446 section 5.5). */
  public long recordLimit() {
    return recordLimit;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AeadAlgorithm that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
