package org.mortisetls.ech.dns;

import java.util.stream.Stream;
import org.xbill.DNS.Name;

/** The names that no DNS server may be asked about. */
final class SpecialNames {
  private SpecialNames() {}

  /** RFC 6761 section 6.3. */
  static boolean isLoopback(Name name) {
    return name.subdomain(Name.fromConstantString("localhost."));
  }

  /** RFC 6761 sections 6.3 and 6.4, and RFC 7686 section 2. */
  static boolean isOutsideDns(Name name) {
    return Stream.of("localhost.", "invalid.", "onion.")
        .map(Name::fromConstantString)
        .anyMatch(name::subdomain);
  }
}
