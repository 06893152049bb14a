package org.mortisetls.api.crypto;

import java.security.SecureRandom;

/** A library's own generator, which a config uses unless it is given another. */
public interface RandomSource extends Primitive {
  /** Returns the generator, which is the same object each time. */
  SecureRandom random();
}
