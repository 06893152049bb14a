package org.mortisetls.api;

/**
 * A hash function's identity.
 *
 * @param name the JCA standard name
 * @param length the size of a digest in bytes
 */
public record HashAlgorithm(String name, int length) {
  public static final HashAlgorithm SHA_256 = new HashAlgorithm("SHA-256", 32);
  public static final HashAlgorithm SHA_384 = new HashAlgorithm("SHA-384", 48);
  public static final HashAlgorithm SHA_512 = new HashAlgorithm("SHA-512", 64);

  @Override
  public String toString() {
    return name;
  }
}
