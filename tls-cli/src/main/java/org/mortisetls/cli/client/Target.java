package org.mortisetls.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mortisetls.cli.options.Address;
import org.mortisetls.cli.options.Values;
import picocli.CommandLine.ITypeConverter;

/**
 * What a client is to visit.
 *
 * @param path the path and query, fit for the first line of an HTTP request
 */
record Target(Address address, String path) {
  /** RFC 3986 appendix B. {@code java.net.URI} refuses host names that browsers take. */
  private static final Pattern URL =
      Pattern.compile("(?s)(?:([^:/?#]+)://)?([^/?#]*)([^#]*)(?:#.*)?");

  /** Reads {@code HOST}, {@code HOST:PORT} or an https URL. */
  static final class Converter implements ITypeConverter<Target> {
    @Override
    public Target convert(String text) {
      return Values.parse(Target::parse, text);
    }
  }

  private static Target parse(String text) {
    Matcher parts = URL.matcher(text);
    Values.require(parts.matches(), "give HOST, HOST:PORT or an https URL");
    String scheme = parts.group(1);
    Values.require(
        scheme == null || scheme.equalsIgnoreCase("https"),
        "a URL must start with https://; for another protocol over TLS, give HOST:PORT");
    Values.require(
        !parts.group(2).contains("@"), "the client sends no user or password; leave them out");
    String path = parts.group(3);
    return new Target(
        Address.parse(parts.group(2)), percentEncode(path.startsWith("/") ? path : "/" + path));
  }

  /** A space or a line break would otherwise change the request (RFC 9112 section 3.2). */
  private static String percentEncode(String path) {
    StringBuilder encoded = new StringBuilder();
    for (byte octet : path.getBytes(UTF_8)) {
      encoded.append(
          octet > ' ' && octet <= '~' ? Character.toString(octet) : "%%%02X".formatted(octet));
    }
    return encoded.toString();
  }
}
