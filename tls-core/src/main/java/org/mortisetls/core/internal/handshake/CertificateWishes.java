package org.mortisetls.core.internal.handshake;

import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.wire.CertificateMessage;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.WireReader;
import org.mortisetls.core.trust.Credential;

/** What the peer says about the certificate that it wants, in a hello or a CertificateRequest. */
public record CertificateWishes(
    CodeList schemes,
    CodeList chainSchemes,
    List<X500Principal> authorities,
    CodeList compression,
    boolean ocsp,
    boolean sct) {
  public static final CertificateWishes NONE =
      new CertificateWishes(
          CodeList.EMPTY, CodeList.EMPTY, List.of(), CodeList.EMPTY, false, false);

  public static CertificateWishes of(Extensions extensions) throws TlsException {
    CodeList schemes =
        extensions
            .parse(ExtensionType.SIGNATURE_ALGORITHMS, ExtensionBodies::readLongCodeList)
            .orElse(CodeList.EMPTY);
    return new CertificateWishes(
        schemes,
        extensions
            .parse(ExtensionType.SIGNATURE_ALGORITHMS_CERT, ExtensionBodies::readLongCodeList)
            .orElse(schemes), // RFC 8446 section 4.2.3
        extensions
            .parse(
                ExtensionType.CERTIFICATE_AUTHORITIES,
                in -> ExtensionBodies.readAuthorities(in.vector16().nonEmpty()))
            .orElse(List.of()),
        extensions
            .parse(ExtensionType.COMPRESS_CERTIFICATE, ExtensionBodies::readShortCodeList)
            .orElse(CodeList.EMPTY),
        extensions
            .parse(
                ExtensionType.STATUS_REQUEST,
                in -> !in.hasMore() || ExtensionBodies.readStatusRequest(in))
            .orElse(false),
        extensions.flag(ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP));
  }

  /** Reads a TLS 1.3 CertificateRequest (RFC 8446 section 4.3.2). */
  public static CertificateWishes readRequest(WireReader in) throws TlsException {
    CertificateMessage.readEmptyContext(in);
    Extensions extensions = Extensions.read(in);
    extensions.checkKnown(ExtensionType.IN_CERTIFICATE_REQUEST);
    if (!extensions.has(ExtensionType.SIGNATURE_ALGORITHMS)) {
      throw Extensions.missing(ExtensionType.SIGNATURE_ALGORITHMS);
    }
    return of(extensions);
  }

  /** Tells whether the peer can check every signature in the credential's chain. */
  boolean coversChainOf(Credential credential) {
    return credential.chainSchemes().stream().allMatch(chainSchemes::contains);
  }
}
