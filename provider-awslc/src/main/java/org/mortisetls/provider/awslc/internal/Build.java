package org.mortisetls.provider.awslc.internal;

import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;

import org.mortisetls.provider.awslc.internal.ffi.NativeFunction;

/** Which build of AWS-LC was loaded. */
final class Build {
  /** A FIPS build has passed its integrity test and its self-tests by the time it has loaded. */
  static final boolean IS_FIPS = new NativeFunction(INT, "FIPS_mode").call() == 1;

  static final String NAME = IS_FIPS ? "AWS-LC FIPS" : "AWS-LC";

  private Build() {}

  /** Returns the constant, such as a cipher's table of methods, that a function hands out. */
  static long constant(String function) {
    return new NativeFunction(POINTER, function).require();
  }
}
