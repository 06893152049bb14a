package org.mortisetls.cli.server;

import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.core.keys.Identity;

/** Pairs certificates with their OCSP responses, which are renewed at different times. */
final class ServedIdentities {
  private static final String TLS_FEATURE = "1.3.6.1.5.5.7.1.24";

  private final List<Watched<Identity>> identities;
  private final List<Watched<Staple>> staples;
  private final Terminal terminal;
  private List<Identity> served = List.of();
  private List<String> warned = List.of();

  /** At the start, a response about none of the certificates is a mistake in the command. */
  ServedIdentities(
      List<Watched<Identity>> identities, List<Watched<Staple>> staples, Terminal terminal)
      throws KeyFileException {
    this.identities = identities;
    this.staples = staples;
    this.terminal = terminal;
    for (Watched<Staple> staple : staples) {
      staple.get().requireAboutOneOf(identities.stream().map(Watched::get).toList());
    }
  }

  /** Later, such a response must not keep a renewed certificate out of use. */
  List<Identity> current() {
    List<String> warnings = new ArrayList<>();
    List<Identity> next = new ArrayList<>();
    for (int i = 0; i < identities.size(); i++) {
      Identity identity = identities.get(i).get();
      for (Watched<Staple> staple : staples) {
        identity = staple.get().attachTo(identity);
      }
      if (!served.isEmpty() && lacksPromisedStaple(identity) && isStapled(served.get(i))) {
        warnings.add(
            "a must-staple certificate has no OCSP response yet, so the earlier certificate and"
                + " response stay in use");
        identity = served.get(i);
      }
      next.add(identity);
    }
    for (Watched<Staple> staple : staples) {
      try {
        staple.get().requireAboutOneOf(next);
      } catch (KeyFileException unused) {
        warnings.add("not stapled: " + unused.getMessage());
      }
    }
    warnings.stream().filter(warning -> !warned.contains(warning)).forEach(terminal::warn);
    warned = warnings;
    served = next;
    return next;
  }

  private static boolean isStapled(Identity identity) {
    return identity.credential().ocspResponse().isPresent();
  }

  /** Clients would refuse it (RFC 7633). */
  private static boolean lacksPromisedStaple(Identity identity) {
    return !isStapled(identity)
        && identity.credential().chain().stream()
            .limit(1)
            .anyMatch(leaf -> leaf.getExtensionValue(TLS_FEATURE) != null);
  }
}
