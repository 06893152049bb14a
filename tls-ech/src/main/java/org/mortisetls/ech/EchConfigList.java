package org.mortisetls.ech;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/** The configs that a server publishes, most preferred first (RFC 9849 section 4). Immutable. */
public final class EchConfigList {
  private static final Pattern BASE64_TEXT = Pattern.compile("[A-Za-z0-9+/=\"\\s]{8,}");

  private final byte[] encoded;
  private final List<EchConfig> configs = new ArrayList<>();
  private final List<Integer> skippedVersions = new ArrayList<>();

  private EchConfigList(byte[] encoded) throws TlsException {
    this.encoded = encoded;
    WireReader list =
        new WireReader(encoded, "an ECHConfigList").whole(WireReader::vector16).nonEmpty();
    while (list.hasMore()) {
      int version = list.u16();
      byte[] contents = list.opaque16();
      if (version == EchConfig.VERSION) {
        configs.add(new EchConfig(contents));
      } else {
        skippedVersions.add(version);
      }
    }
  }

  /**
   * Parses the binary form, which starts with its own length.
   *
   * @throws TlsException if it is malformed
   */
  public static EchConfigList parse(byte[] encoded) throws TlsException {
    try {
      return new EchConfigList(encoded.clone());
    } catch (TlsException e) {
      if (BASE64_TEXT.matcher(new String(encoded, US_ASCII)).matches()) {
        throw new TlsException(
            e.reason(), "the ECHConfigList looks like base64 text, which is for fromBase64", e);
      }
      throw e;
    }
  }

  /**
   * Parses the value of a DNS HTTPS record's {@code ech} parameter, as {@link #toBase64()} gives it
   * or a zone file shows it.
   *
   * @throws IllegalArgumentException if it is not base64
   * @throws TlsException if the list is malformed
   */
  public static EchConfigList fromBase64(String text) throws TlsException {
    // A zone file shows it as ech="...".
    return new EchConfigList(
        Base64.getDecoder().decode(text.replaceAll("(?U)\\s|\"", "").replaceFirst("^ech=", "")));
  }

  /**
   * Lists configs.
   *
   * @throws ConfigException if there are none, or more than a list can hold
   */
  public static EchConfigList of(List<EchConfig> configs) {
    try {
      return new EchConfigList(
          WireWriter.encode(
              out -> out.vector16(list -> configs.forEach(config -> config.write(list)))));
    } catch (TlsException | IllegalArgumentException e) {
      throw new ConfigException(
          "an ECHConfigList holds at least one config, and at most 65535 bytes", e);
    }
  }

  /**
   * Reads a file that holds a list, or configs without the list's length: as binary, as base64, or
   * in an {@code ECHCONFIG} or {@code ECH CONFIGS} block. A key file gives the configs of its keys.
   */
  public static EchConfigList load(Path file) throws KeyFileException {
    return EchFile.read(file).configs();
  }

  /** Returns the configs of the version that RFC 9849 defines. */
  public List<EchConfig> configs() {
    return Collections.unmodifiableList(configs);
  }

  /** Returns the version of each entry that is not among {@link #configs()}. */
  public List<Integer> skippedVersions() {
    return Collections.unmodifiableList(skippedVersions);
  }

  /** Tells whether a client on {@code provider} can use any of the configs. */
  public boolean isUsableWith(CryptoProvider provider) {
    return configs.stream().anyMatch(config -> config.usableSuite(provider).isPresent());
  }

  /** Returns the binary form. */
  public byte[] encoded() {
    return encoded.clone();
  }

  /** Returns the value for the {@code ech} parameter of a DNS HTTPS record. */
  public String toBase64() {
    return Base64.getEncoder().encodeToString(encoded);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EchConfigList that && Arrays.equals(encoded, that.encoded);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(encoded);
  }

  @Override
  public String toString() {
    return toBase64();
  }
}
