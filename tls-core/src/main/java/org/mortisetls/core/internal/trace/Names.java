package org.mortisetls.core.internal.trace;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CodePoint;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.x509.Printable;

/**
 * Puts code points into words, whether or not we support them.
 *
 * @param provider may have algorithms that IANA does not list
 * @param addon the schemes and extensions of an add-on
 */
public record Names(@Nullable CryptoProvider provider, Map<Integer, String> addon) {
  /** Knows only IANA's names. */
  public static final Names STANDARD = new Names(null, Map.of());

  /** Enough for any real peer, however long a hostile one makes its list. */
  private static final int MOST_LISTED = 48;

  public String of(Registry registry, int code) {
    if (CodeList.isGrease(code)) {
      return "GREASE(" + CodeList.hex(code) + ")";
    }
    return registry.nameOf(code).or(() -> unregistered(registry, code)).orElse(CodeList.hex(code));
  }

  public String of(Registry registry, CodeList codes) {
    return list(codes.toList(), code -> of(registry, code));
  }

  /** Lists the first of some things that a peer sent. */
  public static <T> String list(List<T> items, Function<T, String> name) {
    return items.stream()
        .limit(MOST_LISTED)
        .map(name)
        .collect(Collectors.joining(", ", "[", items.size() > MOST_LISTED ? ", ...]" : "]"));
  }

  /** Lists ALPN protocols, which a peer may have chosen. */
  public static String protocols(List<String> protocols) {
    return list(protocols, protocol -> '"' + Printable.text(protocol) + '"');
  }

  private Optional<String> unregistered(Registry registry, int code) {
    if (addon.containsKey(code)
        && (registry == Registry.EXTENSIONS || registry == Registry.SIGNATURE_SCHEMES)) {
      return Optional.of(addon.get(code));
    }
    if (provider == null) {
      return Optional.empty();
    }
    List<? extends CodePoint> offered =
        switch (registry) {
          case CIPHER_SUITES -> provider.cipherSuites();
          case GROUPS ->
              Stream.concat(provider.groups().stream(), provider.optionalGroups().stream())
                  .toList();
          case SIGNATURE_SCHEMES -> provider.signatureSchemes();
          default -> List.of();
        };
    return offered.stream()
        .filter(algorithm -> algorithm.code() == code)
        .findFirst()
        .map(CodePoint::name);
  }
}
