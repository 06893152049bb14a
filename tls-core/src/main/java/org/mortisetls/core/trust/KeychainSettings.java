package org.mortisetls.core.trust;

import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mortisetls.core.internal.files.TrustSettings;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.Usage.Purpose;

/**
 * Reads what a macOS keychain trusts a certificate for. The JDK lists as trusted every certificate
 * that is trusted for anything, such as mail or a single host, and even one that merely has a valid
 * path. It gives Apple's settings as the text of a list of maps, in an attribute of the entry.
 */
final class KeychainSettings {
  private static final String ATTRIBUTE = "trustSettings";
  private static final String SSL_POLICY = "1.2.840.113635.100.1.3";
  private static final String TRUST_ROOT = "1";
  private static final String TRUST_AS_ROOT = "2";

  private KeychainSettings() {}

  /** An entry without the attribute, as the other stores have them, is trusted for everything. */
  static TrustSettings of(X509Certificate certificate, Set<KeyStore.Entry.Attribute> attributes) {
    return attributes.stream()
        .filter(attribute -> attribute.getName().equals(ATTRIBUTE))
        .findFirst()
        .map(attribute -> read(attribute.getValue(), Certificates.isSelfIssued(certificate)))
        .orElse(TrustSettings.UNLIMITED);
  }

  private static TrustSettings read(String list, boolean selfIssued) {
    // To Apple, an empty list means the same as one setting with all its defaults.
    List<String> settings = list.equals("[]") ? List.of("{}") : split(list);
    Set<Purpose> trusted = EnumSet.noneOf(Purpose.class);
    settings.forEach(setting -> trusted.addAll(purposes(setting, selfIssued)));
    return new TrustSettings(Set.copyOf(trusted), Set.of());
  }

  /** Counts braces, because the text of a policy may hold a map of its own. */
  private static List<String> split(String list) {
    List<String> settings = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < list.length(); i++) {
      if (list.charAt(i) == '{' && depth++ == 0) {
        start = i;
      } else if (list.charAt(i) == '}' && --depth == 0) {
        settings.add(list.substring(start, i + 1));
      }
    }
    return depth == 0 ? settings : List.of();
  }

  private static Set<Purpose> purposes(String setting, boolean selfIssued) {
    String result = value(setting, "kSecTrustSettingsResult").orElse(TRUST_ROOT);
    boolean isRoot = result.equals(TRUST_AS_ROOT) || (result.equals(TRUST_ROOT) && selfIssued);
    boolean isForTls = value(setting, "SecPolicyOid").orElse(SSL_POLICY).equals(SSL_POLICY);
    boolean isForOneHostOrProgram =
        value(setting, "kSecTrustSettingsPolicyString").isPresent()
            || value(setting, "kSecTrustSettingsApplication").isPresent();
    if (!isRoot || !isForTls || isForOneHostOrProgram) {
      return Set.of();
    }
    return switch (value(setting, "kSecTrustSettingsPolicyName").orElse("")) {
      case "sslServer" -> Set.of(Purpose.SERVER);
      case "sslClient" -> Set.of(Purpose.CLIENT);
      default -> TrustSettings.UNLIMITED.trusted();
    };
  }

  private static Optional<String> value(String setting, String key) {
    Matcher pair = Pattern.compile("[{ ]" + key + "=([^,}]*)").matcher(setting);
    return pair.find() ? Optional.of(pair.group(1)) : Optional.empty();
  }
}
