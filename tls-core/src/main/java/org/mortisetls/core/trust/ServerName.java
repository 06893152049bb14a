package org.mortisetls.core.trust;

import java.net.IDN;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.internal.x509.IpAddresses;
import org.mortisetls.core.internal.x509.Printable;
import org.mortisetls.core.internal.x509.SubjectNames;

/** The DNS name or IP address that a client wants to reach. Making one never asks DNS. */
public final class ServerName {
  private static final int LONGEST_NAME = 253;
  private static final int LONGEST_LABEL = 63;

  /** The digits of the largest number that is an IPv4 address. */
  private static final int LONGEST_NUMBER = 10;

  /** What RFC 3986 section 3.2.2 allows in a host, but for the marks of a wildcard or a list. */
  private static final String PUNCTUATION = "-_~!$&'()+=";

  /** The characters that IDNA2003, which the JDK has, sends to another host than IDNA2008 does. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[\u00df\u1e9e\u03c2\u200c\u200d]");

  private final String name;
  private final boolean isAddress;

  private ServerName(String name, boolean isAddress) {
    this.name = name;
    this.isAddress = isAddress;
  }

  /**
   * Parses a DNS name, an IPv4 address or an IPv6 address with or without brackets. A name is put
   * in lower case, loses one trailing dot, and has its international labels turned into A-labels.
   *
   * <p>The JDK's IDNA2003 makes the A-labels. A name with a sharp s, a final sigma or a zero-width
   * joiner means another host under IDNA2008, so it is refused; give its {@code xn--} form.
   *
   * @throws IllegalArgumentException if {@code text} is none of these; the message says why
   */
  public static ServerName of(String text) {
    if (text.indexOf(':') >= 0 || text.startsWith("[")) {
      return ofIpv6(text);
    }
    String name = toAscii(text).toLowerCase(Locale.ROOT);
    if (name.endsWith(".")) {
      name = name.substring(0, name.length() - 1);
    }
    if (name.isEmpty() || name.length() > LONGEST_NAME) {
      throw invalid(text, "a name has 1 to " + LONGEST_NAME + " characters");
    }
    checkLabels(text, name);
    // RFC 9525 section 7.4: what the resolver takes for an address is never matched as a name.
    if (!all(name, c -> c == '.' || Character.isDigit(c))) {
      return new ServerName(name, false);
    }
    String[] labels = name.split("\\.", -1);
    Optional<byte[]> address = parseIpv4(labels);
    if (address.isPresent()) {
      return new ServerName(IpAddresses.format(address.get()), true);
    }
    // Containers have names of twelve hex digits, and some of those are all decimal.
    if (labels.length == 1 && name.length() > LONGEST_NUMBER) {
      return new ServerName(name, false);
    }
    throw invalid(text, "an IPv4 address is four numbers up to 255, without leading zeros");
  }

  /**
   * Resolvers also take fewer than four numbers, as in 127.1, and the last then fills the rest.
   * They disagree on whether a leading zero means octal, so a number may have none.
   */
  private static Optional<byte[]> parseIpv4(String[] numbers) {
    long address = 0;
    for (int i = 0; i < numbers.length; i++) {
      String number = numbers[i];
      int bits = Byte.SIZE * (i == numbers.length - 1 ? Integer.BYTES - i : 1);
      if (bits <= 0
          || number.length() > LONGEST_NUMBER
          || (number.length() > 1 && number.startsWith("0"))
          || Long.parseLong(number) >>> bits != 0) {
        return Optional.empty();
      }
      address = address << bits | Long.parseLong(number);
    }
    return Optional.of(ByteBuffer.allocate(Integer.BYTES).putInt((int) address).array());
  }

  private static ServerName ofIpv6(String text) {
    boolean bracketed = text.startsWith("[") && text.endsWith("]");
    String literal = bracketed ? text.substring(1, text.length() - 1) : text;
    // A zone picks an interface of this machine, and says nothing of the peer.
    byte[] address =
        IpAddresses.parseV6(literal.replaceFirst("%[\\w.-]+$", ""))
            .orElseThrow(
                () -> invalid(text, "it is no IPv6 address, and a name has no scheme or port"));
    return new ServerName(IpAddresses.format(address), true);
  }

  private static String toAscii(String text) {
    if (all(text, c -> c < 0x80)) {
      return text;
    }
    if (AMBIGUOUS.matcher(text).find()) {
      throw invalid(text, "IDNA2003 and IDNA2008 disagree on it, so give its xn-- form");
    }
    try {
      return IDN.toASCII(text);
    } catch (IllegalArgumentException e) {
      throw invalid(text, "it has no IDNA form (" + e.getMessage() + ")");
    }
  }

  /** RFC 1123 is stricter, but names that break it do resolve, and have certificates. */
  private static void checkLabels(String text, String name) {
    for (int start = 0, end; start <= name.length(); start = end + 1) {
      int dot = name.indexOf('.', start);
      end = dot < 0 ? name.length() : dot;
      if (end == start || end - start > LONGEST_LABEL) {
        throw invalid(text, "a label has 1 to " + LONGEST_LABEL + " characters");
      }
    }
    if (!all(name, c -> c == '.' || Character.isLetterOrDigit(c) || PUNCTUATION.indexOf(c) >= 0)) {
      throw invalid(text, "a label holds only letters, digits and any of " + PUNCTUATION);
    }
  }

  private static boolean all(String text, IntPredicate test) {
    for (int i = 0; i < text.length(); i++) {
      if (!test.test(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  private static IllegalArgumentException invalid(String text, String why) {
    return new IllegalArgumentException(
        Printable.text('"' + text + "\" is not a server name: " + why));
  }

  /** Tells whether this is an IP address, for which no server name indication is sent. */
  public boolean isAddress() {
    return isAddress;
  }

  /**
   * Tells whether the certificate's subjectAltName covers this name, by RFC 9525 section 6.
   *
   * <p>The common name never counts, and case is ignored. An address matches only an iPAddress
   * entry. A wildcard is the whole first label, stands for one label, and needs two labels after
   * it. There is no public suffix list.
   */
  public boolean matches(X509Certificate certificate) {
    return isAmong(SubjectNames.of(certificate));
  }

  boolean isAmong(SubjectNames names) {
    if (isAddress) {
      return names.addresses().contains(name);
    }
    for (String host : names.hosts()) {
      if (host.equals(name) || SubjectNames.wildcardCovers(host, name)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ServerName that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** Returns the canonical form: ASCII, in lower case, without brackets or a trailing dot. */
  @Override
  public String toString() {
    return name;
  }
}
