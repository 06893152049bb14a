package org.mortisetls.cli.options;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.hpke.AeadId;
import org.mortisetls.api.hpke.KdfId;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.core.trust.KeyPin;
import org.mortisetls.core.trust.ServerName;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Turns the words of the command line into values, and says what is allowed where it cannot. */
public final class Values {
  private static final int LARGEST_PORT = 65_535;

  /** The names that OpenSSL and NIST have for IANA's curves. */
  private static final Map<String, String> CURVES =
      Map.of(
          "p256", "secp256r1", "prime256v1", "secp256r1", "p384", "secp384r1", "p521", "secp521r1");

  private Values() {}

  /** Teaches the parser the library's types. */
  public static void register(CommandLine parser) {
    parser
        .registerConverter(ProtocolVersion.class, Values::version)
        .registerConverter(Address.class, text -> parse(Address::parse, text))
        .registerConverter(ServerName.class, text -> parse(ServerName::of, text))
        .registerConverter(KeyPin.class, text -> parse(KeyPin::parse, text))
        .registerConverter(KemId.class, text -> choose(text, KemId.standard()))
        .registerConverter(KdfId.class, text -> choose(text, KdfId.standard()))
        .registerConverter(
            AeadId.class,
            text ->
                choose(
                    text,
                    AeadId.standard().stream().filter(aead -> aead.cipher().isPresent()).toList()))
        .registerConverter(Duration.class, Values::seconds)
        .registerConverter(InetSocketAddress.class, Values::dnsServer)
        .registerConverter(int.class, Values::count)
        .registerConverter(Integer.class, Values::count);
  }

  /** Finds the choice that has this name, whatever its letter case, hyphens and underscores. */
  public static <T> T choose(String text, List<T> choices) {
    return choices.stream()
        .filter(choice -> plain(choice.toString()).equals(plain(text)))
        .findFirst()
        .orElseThrow(
            () ->
                invalid(
                    text,
                    "one of "
                        + choices.stream()
                            .map(Object::toString)
                            .collect(Collectors.joining(", "))));
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
  }

  /** Finds the value of {@code --suite}, which may be one that only {@code provider} has. */
  static CipherSuite suite(String text, CryptoProvider provider) {
    return algorithm("--suite", text, CipherSuite.standard(), provider.cipherSuites());
  }

  /** The same for {@code --group}. */
  static NamedGroup group(String text, CryptoProvider provider) {
    return algorithm(
        "--group",
        CURVES.getOrDefault(plain(text), text),
        NamedGroup.known(),
        Stream.concat(provider.groups().stream(), provider.optionalGroups().stream()).toList());
  }

  private static <T> T algorithm(String option, String text, List<T> standard, List<T> provided) {
    try {
      return choose(text, Stream.concat(standard.stream(), provided.stream()).distinct().toList());
    } catch (TypeConversionException e) {
      throw new ConfigException("Invalid value for option '" + option + "': " + e.getMessage(), e);
    }
  }

  private static ProtocolVersion version(String text) {
    return switch (plain(text).replaceFirst("^tlsv?", "")) {
      case "1.2" -> ProtocolVersion.TLS_1_2;
      case "1.3" -> ProtocolVersion.TLS_1_3;
      default -> throw invalid(text, "1.2 or 1.3");
    };
  }

  private static Duration seconds(String text) {
    if (!text.matches("\\d{1,9}(\\.\\d{1,3})?")) {
      throw invalid(text, "a number of seconds");
    }
    return Duration.parse("PT" + text + "S");
  }

  private static int count(String text) {
    if (!text.matches("\\d{1,9}")) {
      throw invalid(text, "a whole number from 0 to 999999999");
    }
    return Integer.parseInt(text);
  }

  /** Only an address will do: a name would itself need a resolver. */
  private static InetSocketAddress dnsServer(String text) {
    try {
      Address address = Address.parse(text);
      if (address.host().isAddress()) {
        return new InetSocketAddress(
            InetAddress.getByName(address.host().toString()),
            Objects.requireNonNullElse(address.port(), 53));
      }
    } catch (IllegalArgumentException | UnknownHostException e) {
      // The message below serves here too.
    }
    throw invalid(text, "an IP address and a port, such as 127.0.0.1:53 or [::1]:53");
  }

  /** Returns {@code port}, or refuses it as wrong usage. */
  public static int port(int port, int least) {
    require(
        port >= least && port <= LARGEST_PORT,
        "a port is " + least + " to " + LARGEST_PORT + ", not " + port);
    return port;
  }

  /** Refuses the command line as wrong usage, unless {@code condition} holds. */
  public static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new ConfigException(otherwise);
    }
  }

  /** Runs a parser whose refusals are written for the user. */
  public static <T> T parse(Function<String, T> parser, String text) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  private static TypeConversionException invalid(String text, String expected) {
    return new TypeConversionException("'" + text + "' is not " + expected);
  }
}
