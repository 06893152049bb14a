package org.mortisetls.api.internal;

import java.security.CodeSource;

/** Describes the library that a provider found, for the error that refuses it. */
public final class Libraries {
  private Libraries() {}

  /** Returns the jar, folder or module that a class came from. */
  public static String placeOf(Class<?> member) {
    CodeSource source = member.getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null
        ? "the boot class path"
        : source.getLocation().toString();
  }
}
