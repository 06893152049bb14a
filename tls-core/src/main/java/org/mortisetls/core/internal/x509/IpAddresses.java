package org.mortisetls.core.internal.x509;

import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * IP address literals. {@link InetAddress} will not do: it may ask DNS, takes forms such as {@code
 * 127.1}, and turns mapped IPv6 addresses into IPv4 ones.
 */
public final class IpAddresses {
  private static final Pattern OCTET = Pattern.compile("25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d");
  private static final Pattern GROUP = Pattern.compile("\\p{XDigit}{1,4}");

  private IpAddresses() {}

  public static Optional<byte[]> parseV4(String text) {
    String[] octets = text.split("\\.", -1);
    if (octets.length != 4 || !Stream.of(octets).allMatch(OCTET.asMatchPredicate())) {
      return Optional.empty();
    }
    byte[] address = new byte[4];
    for (int i = 0; i < address.length; i++) {
      address[i] = (byte) Integer.parseInt(octets[i]);
    }
    return Optional.of(address);
  }

  /** Parses the forms of RFC 4291 section 2.2. */
  public static Optional<byte[]> parseV6(String text) {
    int gap = text.indexOf("::");
    if (gap < 0) {
      return groups(text, true).filter(address -> address.length == 16);
    }
    byte[] head = groups(text.substring(0, gap), false).orElse(null);
    byte[] tail = groups(text.substring(gap + 2), true).orElse(null);
    if (head == null || tail == null || head.length + tail.length > 14) {
      return Optional.empty();
    }
    return Optional.of(ByteBuffer.allocate(16).put(head).put(16 - tail.length, tail).array());
  }

  private static Optional<byte[]> groups(String text, boolean mayEndInV4) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    String[] groups = text.isEmpty() ? new String[0] : text.split(":", -1);
    for (int i = 0; i < groups.length; i++) {
      Optional<byte[]> v4 = parseV4(groups[i]);
      if (GROUP.matcher(groups[i]).matches()) {
        int value = Integer.parseInt(groups[i], 16);
        bytes.write(value >> 8);
        bytes.write(value);
      } else if (mayEndInV4 && i == groups.length - 1 && v4.isPresent()) {
        bytes.writeBytes(v4.get());
      } else {
        return Optional.empty();
      }
    }
    return Optional.of(bytes.toByteArray());
  }

  /** Writes dotted decimal, or the form of RFC 5952 section 4. */
  public static String format(byte[] address) {
    if (address.length != 16) {
      return IntStream.range(0, address.length)
          .mapToObj(i -> Integer.toString(address[i] & 0xff))
          .collect(Collectors.joining("."));
    }
    ByteBuffer groups = ByteBuffer.wrap(address);
    String fenced =
        IntStream.range(0, 8)
            .mapToObj(i -> Integer.toHexString(groups.getChar(2 * i)))
            .collect(Collectors.joining(":", ":", ":"));
    for (int zeros = 8; zeros >= 2 && !fenced.contains("::"); zeros--) {
      fenced = fenced.replaceFirst(":" + "0:".repeat(zeros), "::");
    }
    return fenced.replaceAll("^:(?!:)|(?<!:):$", "");
  }
}
