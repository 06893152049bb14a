package org.mortisetls.core.internal.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.List;
import java.util.function.Consumer;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/** The syntax of extension bodies that are too small to need a type each. */
public final class ExtensionBodies {
  private static final int HOST_NAME = 0;
  private static final int OCSP = 1;

  private ExtensionBodies() {}

  /** Reads the host name of server_name (RFC 6066 section 3), or "" if it lists none. */
  public static String readHostName(WireReader in) throws TlsException {
    String host = "";
    WireReader names = in.vector16().nonEmpty();
    while (names.hasMore()) {
      int type = names.u8();
      byte[] name = names.vector16().nonEmpty().rest();
      if (type == HOST_NAME && !host.isEmpty()) {
        throw new TlsException(Malformation.INVALID_SERVER_NAME, "two host names");
      }
      if (type == HOST_NAME) {
        host = new String(name, ISO_8859_1);
      }
    }
    return host;
  }

  /**
   * Tells whether server_name can carry {@code text}: labels of letters, digits, hyphens and, as
   * private networks have them, underscores. An IPv4 address also passes, so callers rule it out.
   */
  public static boolean isHostName(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 0x80 || !(Character.isLetterOrDigit(c) || c == '.' || c == '-' || c == '_')) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  public static Consumer<WireWriter> hostName(String host) {
    return out -> out.vector16(names -> names.u8(HOST_NAME).opaque16(host.getBytes(US_ASCII)));
  }

  /** Reads a ProtocolNameList (RFC 7301 section 3.1), one character for each byte. */
  public static List<String> readProtocols(WireReader in) throws TlsException {
    return in.vector16().nonEmpty().each(ExtensionBodies::readProtocol);
  }

  /** Reads the server's list, which holds exactly one name. */
  public static String readSelectedProtocol(WireReader in) throws TlsException {
    return in.vector16().whole(ExtensionBodies::readProtocol);
  }

  private static String readProtocol(WireReader in) throws TlsException {
    return new String(in.vector8().nonEmpty().rest(), ISO_8859_1);
  }

  public static Consumer<WireWriter> protocols(List<String> protocols) {
    return out ->
        out.vector16(list -> protocols.forEach(name -> list.opaque8(name.getBytes(ISO_8859_1))));
  }

  /** Reads 16-bit codes behind a 16-bit length: groups and signature schemes. */
  public static CodeList readLongCodeList(WireReader in) throws TlsException {
    return CodeList.read16(in.vector16());
  }

  public static Consumer<WireWriter> longCodeList(CodeList codes) {
    return out -> out.vector16(codes::write16);
  }

  /** Reads 16-bit codes behind an 8-bit length: versions and compression algorithms. */
  public static CodeList readShortCodeList(WireReader in) throws TlsException {
    return CodeList.read16(in.vector8());
  }

  public static Consumer<WireWriter> shortCodeList(CodeList codes) {
    return out -> out.vector8(codes::write16);
  }

  /** Reads 8-bit codes behind an 8-bit length: modes, formats and certificate types. */
  public static CodeList readByteList(WireReader in) throws TlsException {
    return CodeList.read8(in.vector8());
  }

  public static Consumer<WireWriter> byteList(CodeList codes) {
    return out -> out.vector8(codes::write8);
  }

  /** Reads the contents of a list of distinguished names (RFC 8446 section 4.2.4). */
  public static List<X500Principal> readAuthorities(WireReader list) throws TlsException {
    try {
      return list.each(entry -> new X500Principal(entry.vector16().nonEmpty().rest()));
    } catch (IllegalArgumentException e) {
      throw new TlsException(Malformation.INVALID_AUTHORITY_NAME, "not a DER name", e);
    }
  }

  public static Consumer<WireWriter> authorities(List<X500Principal> names) {
    return out -> out.vector16(list -> names.forEach(name -> list.opaque16(name.getEncoded())));
  }

  /** Tells whether a status_request (RFC 6066 section 8) asks for OCSP. */
  public static boolean readStatusRequest(WireReader in) throws TlsException {
    if (in.u8() != OCSP) {
      in.rest();
      return false;
    }
    in.vector16(); // A server has one response to give, whatever the responders and extensions.
    in.vector16();
    return true;
  }

  public static Consumer<WireWriter> statusRequest() {
    return out -> out.u8(OCSP).u16(0).u16(0);
  }

  /** Reads the OCSP response of a CertificateStatus (RFC 6066 section 8). */
  public static byte[] readCertificateStatus(WireReader in) throws TlsException {
    if (in.u8() != OCSP) {
      throw new TlsException(Malformation.UNKNOWN_STATUS_TYPE);
    }
    return in.vector24().nonEmpty().rest();
  }

  public static Consumer<WireWriter> certificateStatus(byte[] ocspResponse) {
    return out -> out.u8(OCSP).opaque24(ocspResponse);
  }

  /** Checks and returns a SignedCertificateTimestampList (RFC 6962 section 3.3). */
  public static byte[] readSctList(WireReader in) throws TlsException {
    byte[] encoded = in.rest();
    new WireReader(encoded, "the SCT list")
        .whole(list -> list.vector16().nonEmpty().each(sct -> sct.vector16().nonEmpty()));
    return encoded;
  }

  /** Reads a record_size_limit (RFC 8449 section 4). */
  public static int readRecordSizeLimit(WireReader in) throws TlsException {
    int limit = in.u16();
    if (limit < 64) {
      throw new TlsException(Misbehavior.INVALID_RECORD_SIZE_LIMIT, limit + " bytes");
    }
    return limit;
  }
}
