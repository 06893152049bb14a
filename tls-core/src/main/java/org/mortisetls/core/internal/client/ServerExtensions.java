package org.mortisetls.core.internal.client;

import java.util.List;
import java.util.Optional;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.trust.CertificateType;

/**
 * Reads the extensions that TLS 1.2 answers in the ServerHello, and TLS 1.3 in EncryptedExtensions.
 */
final class ServerExtensions {
  private ServerExtensions() {}

  /**
   * Checks that each extension answers one of ours (RFC 8446 section 4.2). GREASE asks for nothing.
   */
  static void checkSolicited(ClientHello hello, Extensions answers, CodeList allowedHere)
      throws TlsException {
    answers.checkAnswers(
        type -> hello.extensions().has(type) && !CodeList.isGrease(type), allowedHere);
  }

  /** Returns {@code negotiated} with the server's answers added. */
  static Negotiated read(
      ClientHandshake client, ClientHello hello, Negotiated negotiated, Extensions answers)
      throws TlsException {
    answers.requireNoBody(ExtensionType.SERVER_NAME);
    String protocol =
        answers.parse(ExtensionType.ALPN, ExtensionBodies::readSelectedProtocol).orElse(null);
    if (protocol != null
        && !hello
            .extensions()
            .require(ExtensionType.ALPN, ExtensionBodies::readProtocols)
            .contains(protocol)) {
      throw new TlsException(Misbehavior.UNOFFERED_PROTOCOL); // RFC 7301 section 3.2
    }
    CertificateType peerType =
        selectedType(
            answers,
            ExtensionType.SERVER_CERTIFICATE_TYPE,
            client.settings().common().acceptedTypes());
    CertificateType ownType =
        selectedType(answers, ExtensionType.CLIENT_CERTIFICATE_TYPE, client.ownTypes());
    answers
        .parse(ExtensionType.RECORD_SIZE_LIMIT, ExtensionBodies::readRecordSizeLimit)
        .ifPresent(limit -> client.handshake().limitRecords(negotiated.version(), limit));
    return negotiated.withProtocol(protocol).withCertificateTypes(peerType, ownType);
  }

  /** RFC 7250 section 4.2. */
  private static CertificateType selectedType(
      Extensions answers, int extension, List<CertificateType> offered) throws TlsException {
    Optional<Integer> code = answers.parse(extension, WireReader::u8);
    if (code.isEmpty()) {
      return CertificateType.X509;
    }
    return offered.stream()
        .filter(type -> type.code() == code.get())
        .findFirst()
        .orElseThrow(
            () -> new TlsException(Misbehavior.UNOFFERED_CERTIFICATE_TYPE, "type " + code.get()));
  }
}
