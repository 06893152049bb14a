package org.mortisetls.api;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A hash function's identity. Two are equal when their names are. */
public final class HashAlgorithm {
  public static final HashAlgorithm SHA_256 = of("SHA-256", 32);
  public static final HashAlgorithm SHA_384 = of("SHA-384", 48);
  public static final HashAlgorithm SHA_512 = of("SHA-512", 64);

  private final String name;
  private final int length;

  private HashAlgorithm(String name, int length) {
    this.name = requireNonNull(name);
    this.length = length;
  }

  /** Defines a hash by its JCA standard name and the size of its digest in bytes. */
  public static HashAlgorithm of(String name, int length) {
    return new HashAlgorithm(name, length);
  }

  /** Returns the JCA standard name. */
  public String name() {
    return name;
  }

  /** Returns the size of a digest in bytes. */
  public int length() {
    return length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HashAlgorithm that && name.equals(that.name);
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
