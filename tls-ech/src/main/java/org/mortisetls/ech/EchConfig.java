package org.mortisetls.ech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.hpke.HpkePublicKey;

/** One published ECH key with its parameters (RFC 9849 section 4). Immutable. */
public final class EchConfig {
  static final int VERSION = 0xfe0d;

  private static final int MANDATORY = 0x8000;
  private static final Pattern LABEL =
      Pattern.compile("[A-Za-z0-9]([A-Za-z0-9-]{0,61}[A-Za-z0-9])?");
  private static final Pattern NUMBER = Pattern.compile("[0-9]+|0[xX][0-9A-Fa-f]*");

  /**
   * A KDF and an AEAD by their HPKE code points, known to us or not.
   *
   * @param kdf the KDF's code point
   * @param aead the AEAD's code point
   */
  public record SymmetricSuite(int kdf, int aead) {
    static SymmetricSuite read(WireReader in) throws TlsException {
      return new SymmetricSuite(in.u16(), in.u16());
    }

    void write(WireWriter out) {
      out.u16(kdf).u16(aead);
    }
  }

  private final byte[] contents;
  private final int id;
  private final int kem;
  private final byte[] publicKey;
  private final List<SymmetricSuite> suites;
  private final int maximumNameLength;
  private final String publicName;
  private final List<Integer> extensionTypes;

  EchConfig(byte[] contents) throws TlsException {
    WireReader in = new WireReader(contents, "an ECHConfig");
    this.contents = contents;
    id = in.u8();
    kem = in.u16();
    publicKey = in.vector16().nonEmpty().rest();
    suites = List.copyOf(in.vector16().nonEmpty().each(SymmetricSuite::read));
    maximumNameLength = in.u8();
    publicName = new String(in.vector8().nonEmpty().rest(), ISO_8859_1);
    extensionTypes =
        List.copyOf(
            in.vector16()
                .each(
                    extension -> {
                      int type = extension.u16();
                      extension.vector16();
                      return type;
                    }));
    in.end();
  }

  /**
   * Defines a config.
   *
   * @param id 0 to 255; best different from that of any other key still in use
   * @param publicName the name that observers see, and that the server has a certificate for
   * @param maximumNameLength the longest hidden name, up to 255, to which clients pad theirs
   * @throws ConfigException if a value is out of range, or the public name is no DNS name
   */
  public static EchConfig of(
      int id,
      HpkePublicKey key,
      List<SymmetricSuite> suites,
      String publicName,
      int maximumNameLength) {
    if (!isHostName(publicName)) {
      throw new ConfigException(
          "an ECH public name is an ASCII DNS name without a trailing dot, not \""
              + publicName
              + "\"");
    }
    try {
      return new EchConfig(
          WireWriter.encode(
              out ->
                  out.u8(id)
                      .u16(key.kem().code())
                      .opaque16(key.serialize())
                      .vector16(list -> suites.forEach(suite -> suite.write(list)))
                      .u8(maximumNameLength)
                      .opaque8(publicName.getBytes(US_ASCII))
                      .u16(0)));
    } catch (TlsException | IllegalArgumentException e) {
      throw new ConfigException(
          "an ECH config needs a suite, and an id and a maximum name length of 0 to 255", e);
    }
  }

  /** RFC 9849 section 6.1.7: LDH labels, of which the last could not be part of an IPv4 address. */
  private static boolean isHostName(String name) {
    List<String> labels = List.of(name.split("\\.", -1));
    return name.length() <= 253
        && labels.stream().allMatch(label -> LABEL.matcher(label).matches())
        && !NUMBER.matcher(labels.get(labels.size() - 1)).matches();
  }

  /** Returns the id by which a hello names this config. */
  public int id() {
    return id;
  }

  /** Returns the HPKE code point of the KEM. */
  public int kem() {
    return kem;
  }

  /** Returns the serialised public key. */
  public byte[] publicKey() {
    return publicKey.clone();
  }

  /** Returns the suites, in the server's order. */
  public List<SymmetricSuite> suites() {
    return suites;
  }

  /** Returns the length to which clients pad the hidden name. */
  public int maximumNameLength() {
    return maximumNameLength;
  }

  /** Returns the public name, one character for each byte, valid or not. */
  public String publicName() {
    return publicName;
  }

  /** Returns the types of the config's extensions. Mortise implements none. */
  public List<Integer> extensionTypes() {
    return extensionTypes;
  }

  /**
   * Returns the suite that a client on {@code provider} picks, or empty if it skips this config.
   */
  public Optional<HpkeSuite> usableSuite(CryptoProvider provider) {
    boolean understood =
        extensionTypes.stream().noneMatch(type -> (type & MANDATORY) != 0) // section 4.2
            && Set.copyOf(extensionTypes).size() == extensionTypes.size();
    if (!understood || !isHostName(publicName)) {
      return Optional.empty();
    }
    return suites.stream()
        .flatMap(suite -> resolve(suite, provider).stream())
        .filter(suite -> suite.kem().sizes().publicKey() == publicKey.length)
        .findFirst();
  }

  Optional<HpkeSuite> resolve(SymmetricSuite suite, CryptoProvider provider) {
    return provider
        .hpkeSuite(kem, suite.kdf(), suite.aead())
        .filter(found -> found.aead().cipher().isPresent());
  }

  /** Sets HPKE up for this config (RFC 9849 section 6.1). */
  Hpke hpke(HpkeSuite suite, CryptoProvider provider) {
    return Hpke.create(suite, provider)
        .withInfo(WireWriter.encode(out -> write(out.bytes("tls ech\0".getBytes(US_ASCII)))));
  }

  void write(WireWriter out) {
    out.u16(VERSION).opaque16(contents);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EchConfig that && Arrays.equals(contents, that.contents);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(contents);
  }

  @Override
  public String toString() {
    return "ECH config " + id;
  }
}
