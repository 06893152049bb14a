package org.mortisetls.ech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.WireReader;

/** The data of a DNS HTTPS or SVCB record (RFC 9460 section 2.2), as far as TLS needs it. */
public final class HttpsRecord {
  private static final int MANDATORY = 0;
  private static final int ALPN = 1;
  private static final int NO_DEFAULT_ALPN = 2;
  private static final int PORT = 3;
  private static final int IPV4_HINT = 4;
  private static final int ECH = 5;
  private static final int IPV6_HINT = 6;

  private final int priority;
  private final String target;
  private List<String> protocols = List.of();
  private OptionalInt port = OptionalInt.empty();
  private @Nullable EchConfigList echConfigs;
  private List<Integer> mandatory = List.of();
  private final boolean understood;

  private HttpsRecord(WireReader in) throws TlsException {
    priority = in.u16();
    target = readName(in);
    List<Integer> keys = new ArrayList<>();
    while (priority != 0 && in.hasMore()) { // Section 2.4.2: an alias's parameters are ignored.
      int key = in.u16();

      readParameter(key, in.vector16());
      keys.add(key);
    }
    if (!isIncreasing(keys) || !isIncreasing(mandatory)) { // sections 2.2 and 8
      throw new TlsException(
          Malformation.DUPLICATE_EXTENSION, "the keys of an HTTPS record must increase");
    }
    // Sections 2.4.3, 7.1.1 and 8.
    boolean consistent =
        Set.copyOf(keys).containsAll(mandatory)
            && !mandatory.contains(MANDATORY)
            && (keys.contains(ALPN) || !keys.contains(NO_DEFAULT_ALPN));
    understood = consistent && mandatory.stream().allMatch(key -> key <= IPV6_HINT);
  }

  private static boolean isIncreasing(List<Integer> keys) {
    return keys.equals(keys.stream().sorted().distinct().toList());
  }

  /**
   * Parses a record's RDATA.
   *
   * @throws TlsException if it is malformed, or its ECHConfigList is
   */
  public static HttpsRecord parse(byte[] data) throws TlsException {
    return new HttpsRecord(new WireReader(data, "an HTTPS record"));
  }

  /**
   * Returns the configs of the most preferred usable record that has any.
   *
   * @throws TlsException if one record is an alias: the configs are then those of its target
   */
  public static Optional<EchConfigList> echConfigsOf(Collection<HttpsRecord> records)
      throws TlsException {
    if (records.stream().anyMatch(record -> record.priority == 0)) { // section 2.4.1
      throw new TlsException(
          EchProblem.NO_USABLE_ECH_CONFIG, "the HTTPS record is an alias; look its target up");
    }
    return records.stream()
        .filter(HttpsRecord::isUnderstood)
        .sorted(Comparator.comparingInt(HttpsRecord::priority))
        .flatMap(record -> record.echConfigs().stream())
        .findFirst();
  }

  private static String readName(WireReader in) throws TlsException {
    StringJoiner name = new StringJoiner(".", "", ".");
    for (byte[] label = in.vector8().sized(0, 63).rest();
        label.length > 0;
        label = in.vector8().sized(0, 63).rest()) {
      name.add(new String(label, ISO_8859_1));
    }
    return name.toString();
  }

  private void readParameter(int key, WireReader value) throws TlsException {
    switch (key) {
      case MANDATORY -> mandatory = CodeList.read16(value).toList();
      case NO_DEFAULT_ALPN -> value.end();
      case IPV4_HINT -> value.nonEmpty().each(address -> address.bytes(4));
      case IPV6_HINT -> value.nonEmpty().each(address -> address.bytes(16));
      case ALPN ->
          protocols =
              List.copyOf(
                  value
                      .nonEmpty()
                      .each(entry -> new String(entry.vector8().nonEmpty().rest(), ISO_8859_1)));
      case PORT -> port = OptionalInt.of(value.whole(WireReader::u16));
      case ECH -> echConfigs = EchConfigList.parse(value.rest());
      default -> {}
    }
  }

  /** Returns the priority: lower is preferred, and 0 makes the record an alias for its target. */
  public int priority() {
    return priority;
  }

  /** Returns the name to connect to, with its final dot. A lone dot is the record's own name. */
  public String target() {
    return target;
  }

  /** Returns the {@code alpn} parameter. */
  public List<String> applicationProtocols() {
    return protocols;
  }

  /** Returns the {@code port} parameter. */
  public OptionalInt port() {
    return port;
  }

  /** Returns the {@code ech} parameter. */
  public Optional<EchConfigList> echConfigs() {
    return Optional.ofNullable(echConfigs);
  }

  /** Tells whether the record may be used: it is consistent, and makes no unknown key mandatory. */
  public boolean isUnderstood() {
    return understood;
  }
}
