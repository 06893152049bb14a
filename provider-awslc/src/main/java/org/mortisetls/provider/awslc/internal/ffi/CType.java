package org.mortisetls.provider.awslc.internal.ffi;

/** The type of a C function's parameter or result, with the Java type that stands for it. */
public enum CType {
  /** No result. */
  VOID,
  /** A 32-bit integer or an enum, as an {@code int}. */
  INT,
  /** A {@code size_t}, as a {@code long}. */
  SIZE,
  /** A pointer to something of AWS-LC's own, as a {@code long}. */
  POINTER,
  /** Memory that the function reads, and does not keep: a {@code byte[]}. */
  IN,
  /** Memory that the function writes, and does not keep: a {@code byte[]} or a {@code long[]}. */
  OUT
}
