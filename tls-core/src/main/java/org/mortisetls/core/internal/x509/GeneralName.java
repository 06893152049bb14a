package org.mortisetls.core.internal.x509;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/**
 * A name, or the base of a subtree of names, with the matching rules of RFC 5280 section 4.2.1.10.
 * A name that cannot be placed is within no subtree of its form, and touches them all.
 */
sealed interface GeneralName {
  /** Tells whether all that this name stands for lies in the subtree. */
  boolean isWithin(GeneralName base);

  /** Tells whether anything that this name might stand for lies in a subtree of its form. */
  boolean touches(GeneralName base);

  /** A subtree constrains only the names of its own form. */
  default boolean hasFormOf(GeneralName other) {
    return getClass().equals(other.getClass());
  }

  static GeneralName read(DerReader names) throws CryptoException {
    if (names.nextIs(SubjectNames.DNS_NAME)) {
      return new Host(SubjectNames.readHost(names));
    } else if (names.nextIs(Mailbox.TAG)) {
      return new Mailbox(new String(names.contents(Mailbox.TAG), US_ASCII));
    } else if (names.nextIs(Uri.TAG)) {
      return new Uri(new String(names.contents(Uri.TAG), US_ASCII));
    } else if (names.nextIs(SubjectNames.IP_ADDRESS)) {
      return new Address(names.contents(SubjectNames.IP_ADDRESS));
    } else if (names.nextIs(Directory.TAG)) {
      return Directory.of(names.contents(Directory.TAG));
    } else if (names.nextIs(Other.TAG)) {
      DerReader other = names.enter(Other.TAG);
      String type = other.oid();
      return type.equals(Mailbox.INTERNATIONAL)
          ? Mailbox.read(other.enter(DerTag.explicit(0)))
          : new Other(type);
    }
    return new Other("[" + (names.element()[0] & 0x1f) + "]");
  }

  /** A base with a leading dot stands for the hosts below it, and any other for one host. */
  private static boolean hostMatches(String host, String base) {
    String name = comparable(host);
    String domain = comparable(base);
    return base.isEmpty() || (domain.startsWith(".") ? name.endsWith(domain) : name.equals(domain));
  }

  /** Neither case nor a final dot makes another host. */
  private static String comparable(String host) {
    return (host.endsWith(".") ? host.substring(0, host.length() - 1) : host)
        .toLowerCase(Locale.ROOT);
  }

  /** A dNSName. Its subtree holds every name that adds labels on the left. */
  record Host(String name) implements GeneralName {
    @Override
    public boolean isWithin(GeneralName base) {
      return base instanceof Host domain
          && (hostMatches(name, domain.name) || hostMatches(name, "." + domain.name));
    }

    @Override
    public boolean touches(GeneralName base) {
      return isWithin(base) || (base instanceof Host host && isWildcardFor(comparable(host.name)));
    }

    private boolean isWildcardFor(String host) {
      int dot = host.indexOf('.');
      return dot > 0 && comparable(name).equals("*" + host.substring(dot));
    }

    @Override
    public String toString() {
      return "the host " + name;
    }
  }

  /** An rfc822Name. A base is one mailbox, a host or a domain. */
  record Mailbox(String address) implements GeneralName {
    private static final int TAG = DerTag.implicit(1);

    /** RFC 9598 section 6 puts the otherName SmtpUTF8Mailbox under the same constraints. */
    private static final String INTERNATIONAL = "1.3.6.1.5.5.7.8.9";

    /** Consumes a string of any kind. */
    static Mailbox read(DerReader string) throws CryptoException {
      byte[] element = string.element();
      return new Mailbox(new String(new DerReader(element).contents(element[0] & 0xff), UTF_8));
    }

    private String localPart() {
      return address.substring(0, Math.max(0, address.lastIndexOf('@')));
    }

    private String host() {
      return address.substring(address.lastIndexOf('@') + 1);
    }

    @Override
    public boolean isWithin(GeneralName base) {
      return base instanceof Mailbox other
          && !localPart().isEmpty()
          && hostMatches(host(), other.host())
          && (other.localPart().isEmpty() || localPart().equals(other.localPart()));
    }

    /** Most mail servers ignore the case of the local part, so an exclusion does too. */
    @Override
    public boolean touches(GeneralName base) {
      return localPart().isEmpty()
          || address.contains("\0")
          || isWithin(base)
          || (base instanceof Mailbox other && address.equalsIgnoreCase(other.address));
    }

    @Override
    public String toString() {
      return "the mailbox " + address;
    }
  }

  /** A uniformResourceIdentifier, of which the host is constrained. A base is a host or domain. */
  record Uri(String text) implements GeneralName {
    private static final int TAG = DerTag.implicit(6);

    /** A host with a letter in it, which rules out an address. */
    private static final Pattern WITH_HOST =
        Pattern.compile(
            "[A-Za-z][A-Za-z0-9+.-]*+://(?:[^/?#@\\\\]*+@)?"
                + "([0-9._-]*+[A-Za-z][A-Za-z0-9._-]*+)(?::[0-9]*+)?(?:[/?#].*)?");

    @Override
    public boolean isWithin(GeneralName base) {
      Matcher uri = WITH_HOST.matcher(text);
      return base instanceof Uri domain && uri.matches() && hostMatches(uri.group(1), domain.text);
    }

    @Override
    public boolean touches(GeneralName base) {
      return isWithin(base) || !WITH_HOST.matcher(text).matches();
    }

    @Override
    public String toString() {
      return "the URI " + text;
    }
  }

  /** An iPAddress. A base is an address and then a mask. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Address(byte[] octets) implements GeneralName {
    private static final byte[] MAPPED = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1};

    boolean isRange() {
      return octets.length == 8 || octets.length == 32;
    }

    @Override
    public boolean isWithin(GeneralName base) {
      if (!(base instanceof Address range) || range.octets.length != 2 * octets.length) {
        return false;
      }
      for (int i = 0; i < octets.length; i++) {
        if (((octets[i] ^ range.octets[i]) & range.octets[octets.length + i]) != 0) {
          return false;
        }
      }
      return true;
    }

    /** An IPv4-mapped address reaches the IPv4 host (RFC 4291 section 2.5.5.2). */
    @Override
    public boolean touches(GeneralName base) {
      return isWithin(base)
          || (octets.length == 16
              ? Arrays.equals(octets, 0, 12, MAPPED, 0, 12)
                  && new Address(Arrays.copyOfRange(octets, 12, 16)).isWithin(base)
              : octets.length != 4);
    }

    @Override
    public String toString() {
      return "the address " + IpAddresses.format(octets);
    }
  }

  /** A directoryName, as its relative names from the top down. A base is a prefix (section 7.1). */
  record Directory(X500Principal name, List<RelativeName> parts) implements GeneralName {
    static final int TAG = DerTag.explicit(4);

    static Directory of(byte[] der) throws CryptoException {
      List<RelativeName> parts = new ArrayList<>();
      for (DerReader relative = DerReader.only(DerTag.SEQUENCE, der); relative.hasMore(); ) {
        parts.add(RelativeName.read(relative));
      }
      return new Directory(Certificates.parseName(der), parts);
    }

    @Override
    public boolean isWithin(GeneralName base) {
      return base instanceof Directory top
          && top.parts.size() <= parts.size()
          && parts.subList(0, top.parts.size()).equals(top.parts);
    }

    @Override
    public boolean touches(GeneralName base) {
      return isWithin(base);
    }

    @Override
    public String toString() {
      return "the name " + Printable.name(name);
    }
  }

  /** A form for which RFC 5280 gives no rule. Each type of otherName is a form of its own. */
  record Other(String form) implements GeneralName {
    private static final int TAG = DerTag.explicit(0);

    @Override
    public boolean hasFormOf(GeneralName other) {
      return equals(other);
    }

    @Override
    public boolean isWithin(GeneralName base) {
      return false;
    }

    @Override
    public boolean touches(GeneralName base) {
      return true;
    }

    @Override
    public String toString() {
      return "a name of the form " + form + ", whose constraints cannot be checked";
    }
  }
}
