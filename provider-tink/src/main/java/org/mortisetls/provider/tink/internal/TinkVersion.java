package org.mortisetls.provider.tink.internal;

import com.google.crypto.tink.Version;
import com.google.crypto.tink.hybrid.internal.HpkeKemPrivateKey;
import com.google.crypto.tink.util.Bytes;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.internal.Libraries;

/** Judges the Tink that is present, which may be the application's own. */
final class TinkVersion {
  private static final String NEEDED =
      "Mortise needs Tink 1.16.0 or later (com.google.crypto.tink:tink)";

  private TinkVersion() {}

  /** Refuses a version that would fail later, when a message is opened. */
  @SuppressWarnings("ReturnValueIgnored") // The look-up throws if the constructor is missing.
  static void require() {
    try {
      HpkeKemPrivateKey.class.getConstructor(Bytes.class, Bytes.class); // It came with 1.16.0.
    } catch (NoSuchMethodException | LinkageError missing) {
      throw new ConfigException(NEEDED + ", but found " + found(), missing);
    }
  }

  private static String found() {
    try {
      // The compiler would replace a plain use of the constant with the version that we built on.
      return Version.class.getField("TINK_VERSION").get(null)
          + " in "
          + Libraries.placeOf(Version.class);
    } catch (ReflectiveOperationException | LinkageError absent) {
      return "none that tells its version";
    }
  }
}
