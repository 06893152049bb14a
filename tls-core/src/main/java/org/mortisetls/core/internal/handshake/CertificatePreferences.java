package org.mortisetls.core.internal.handshake;

import java.util.List;
import java.util.Set;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.CertificateMessage;
import org.mortisetls.core.internal.wire.ExtensionBodies;

/** What the peer says about the certificate that it wants, in a hello or a CertificateRequest. */
public record CertificatePreferences(
    CodeList schemes,
    CodeList chainSchemes,
    List<X500Principal> authorities,
    CodeList compression,
    boolean ocsp,
    boolean sct) {
  public static final CertificatePreferences NONE =
      new CertificatePreferences(
          CodeList.EMPTY, CodeList.EMPTY, List.of(), CodeList.EMPTY, false, false);

  /** Reads those of a ClientHello. */
  public static CertificatePreferences of(Extensions extensions) throws TlsException {
    return of(extensions, ExtensionBodies::readStatusRequest);
  }

  private static CertificatePreferences of(
      Extensions extensions, WireReader.Parser<Boolean> statusRequest) throws TlsException {
    CodeList schemes =
        extensions
            .parse(ExtensionType.SIGNATURE_ALGORITHMS, ExtensionBodies::readLongCodeList)
            .orElse(CodeList.EMPTY);
    return new CertificatePreferences(
        schemes,
        extensions
            .parse(ExtensionType.SIGNATURE_ALGORITHMS_CERT, ExtensionBodies::readLongCodeList)
            .orElse(schemes), // RFC 8446 section 4.2.3
        extensions
            .parse(
                ExtensionType.CERTIFICATE_AUTHORITIES,
                in -> ExtensionBodies.readAuthorities(in.vector16().nonEmpty()))
            .orElse(List.of()),
        compressionIn(extensions),
        extensions.parse(ExtensionType.STATUS_REQUEST, statusRequest).orElse(false),
        extensions.flag(ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP));
  }

  /** Reads a TLS 1.3 CertificateRequest (RFC 8446 section 4.3.2). */
  public static CertificatePreferences readRequest(WireReader in) throws TlsException {
    CertificateMessage.readContext(in, CertificateMessage.NO_CONTEXT);
    return readRequestExtensions(in);
  }

  /** Reads what follows the context of a CertificateRequest. */
  public static CertificatePreferences readRequestExtensions(WireReader in) throws TlsException {
    Extensions extensions = Extensions.read(in);
    extensions.checkKnown(ExtensionType.IN_CERTIFICATE_REQUEST);
    if (!extensions.has(ExtensionType.SIGNATURE_ALGORITHMS)) {
      throw Extensions.missing(ExtensionType.SIGNATURE_ALGORITHMS);
    }
    // Only here is status_request empty (RFC 8446 section 4.4.2.1).
    CertificatePreferences preferences =
        of(extensions, body -> !body.hasMore() || ExtensionBodies.readStatusRequest(body));
    preferences.checkCompression(extensions);
    return preferences;
  }

  /** Refuses a malformed compress_certificate, which TLS 1.2 ignores (RFC 8879 section 3). */
  public void checkCompression(Extensions extensions) throws TlsException {
    if (compression.isEmpty()) { // A well-formed list never is.
      extensions.parse(ExtensionType.COMPRESS_CERTIFICATE, ExtensionBodies::readShortCodeList);
    }
  }

  private static CodeList compressionIn(Extensions extensions) throws TlsException {
    CodeList algorithms;
    try {
      algorithms =
          extensions
              .parse(ExtensionType.COMPRESS_CERTIFICATE, ExtensionBodies::readShortCodeList)
              .orElse(CodeList.EMPTY);
    } catch (TlsException leftToCheckCompression) {
      return CodeList.EMPTY;
    }
    if (algorithms.size() > 1 && Set.copyOf(algorithms.toList()).size() < algorithms.size()) {
      throw new TlsException(
          Malformation.DUPLICATE_EXTENSION, "compression algorithms " + algorithms);
    }
    return algorithms;
  }
}
