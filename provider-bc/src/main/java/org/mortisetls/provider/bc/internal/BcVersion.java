package org.mortisetls.provider.bc.internal;

import java.lang.reflect.Field;
import java.security.Provider;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.hpke.HPKE;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.MLKEMPrivateKeyParameters;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.internal.Libraries;

/**
 * Judges the Bouncy Castle that is present, which may be the application's own. It goes by what the
 * classes have, because a shaded or linked copy has no manifest.
 */
final class BcVersion {
  private static final String NEEDED =
      "Mortise needs Bouncy Castle 1.86 or later (org.bouncycastle:bcprov-jdk18on)";

  private BcVersion() {}

  /** Refuses a version that would fail later, in the middle of a handshake. */
  @SuppressWarnings("ReturnValueIgnored") // A look-up throws if the method is missing.
  static void require() {
    Class<?> ofEveryVersion;
    try {
      ofEveryVersion = Digest.class;
    } catch (NoClassDefFoundError absent) {
      throw new ConfigException(NEEDED + ", but found none", absent);
    }
    String place = Libraries.placeOf(ofEveryVersion);
    try {
      // Both methods came with 1.86.
      MLKEMPrivateKeyParameters.class.getMethod("destroy");
      HPKE.class.getMethod("setupBaseS", AsymmetricKeyParameter.class, byte[].class, byte[].class);
    } catch (NoSuchMethodException | LinkageError | SecurityException missing) {
      throw new ConfigException(tooOld(ofEveryVersion), missing);
    }
    // An old jar in front of a new one hides only the classes that both have.
    if (!place.equals(Libraries.placeOf(MLKEMPrivateKeyParameters.class))
        || !place.equals(Libraries.placeOf(HPKE.class))) {
      throw new ConfigException(tooOld(ofEveryVersion));
    }
  }

  /** Returns the HPKE KEMs. The hybrids with a NIST curve came with 1.87. */
  static List<KemId> hpkeKems() {
    boolean hasNistHybrids =
        Stream.of(HPKE.class.getFields())
            .anyMatch(field -> field.getName().equals("kem_MLKEM768_P256"));
    return KemId.standard().stream()
        .filter(id -> hasNistHybrids || !BcHpke.HYBRID_CURVES.containsKey(id))
        .toList();
  }

  private static String tooOld(Class<?> member) {
    return NEEDED + ", but found " + version(member) + " in " + Libraries.placeOf(member);
  }

  /**
   * Only the JCA provider knows the version. Its name is computed, so that it follows a relocation
   * and does not pull that provider into a minimised jar.
   */
  private static String version(Class<?> digest) {
    String name = digest.getName().replace("crypto.Digest", "jce.provider.BouncyCastleProvider");
    try {
      Class<?> provider = Class.forName(name, false, digest.getClassLoader());
      // Where two versions are mixed, the provider cannot be built. A module hides the field.
      Field field = provider.getDeclaredField("info");
      String info =
          field.trySetAccessible()
              ? (String) field.get(null)
              : ((Provider) provider.getConstructor().newInstance()).getInfo();
      return info.substring(info.lastIndexOf('v') + 1);
    } catch (ReflectiveOperationException | LinkageError | RuntimeException unknown) {
      return "an older or incomplete one";
    }
  }
}
