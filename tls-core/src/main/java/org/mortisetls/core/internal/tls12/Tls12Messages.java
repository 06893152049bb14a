package org.mortisetls.core.internal.tls12;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;

/** The messages and rules that the TLS 1.2 client and server have in common. */
public final class Tls12Messages {
  public static final int UNCOMPRESSED = 0;
  public static final int NAMED_CURVE = 3;

  private static final Map<KeyAlgorithm, NamedGroup> CURVES =
      Map.of(
          KeyAlgorithm.P_256,
          NamedGroup.SECP256R1,
          KeyAlgorithm.P_384,
          NamedGroup.SECP384R1,
          KeyAlgorithm.P_521,
          NamedGroup.SECP521R1);

  private Tls12Messages() {}

  /** RFC 5246 section 7.4.2, RFC 7250 section 3. */
  public static void sendCertificate(Handshake handshake, @Nullable Credential credential) {

    List<byte[]> entries = credential == null ? List.of() : credential.encoded();
    boolean raw = credential != null && credential.type() == CertificateType.RAW_PUBLIC_KEY;
    handshake.send(
        Message.of(
            MessageType.CERTIFICATE,
            out -> out.vector24(list -> entries.forEach(raw ? list::bytes : list::opaque24))));
  }

  public static Optional<Credential> receiveCertificate(
      Handshake handshake, CertificateType type, Message message) throws TlsException {
    WireReader list =
        handshake.accept(message, MessageType.CERTIFICATE).whole(WireReader::vector24);
    if (!list.hasMore()) {
      return Optional.empty();
    }

    return Optional.of(
        CertificateExchange.parse(
            type,
            type == CertificateType.X509
                ? list.each(entry -> entry.vector24().nonEmpty().rest())
                : List.of(list.rest())));
  }

  /** ServerECDHParams (RFC 8422 section 5.4). */
  public static byte[] keyExchangeParameters(int group, byte[] share) {
    return WireWriter.encode(out -> out.u8(NAMED_CURVE).u16(group).opaque8(share));
  }

  /** Returns what the ServerKeyExchange signs (RFC 8422 section 5.4). */
  public static byte[] signedParameters(
      Handshake handshake, byte[] serverRandom, byte[] parameters) {
    return WireWriter.encode(
        out -> out.bytes(handshake.clientRandom()).bytes(serverRandom).bytes(parameters));
  }

  /** RFC 8422 sections 5.1.2 and 5.2. */
  public static void checkPointFormats(Extensions peers) throws TlsException {
    Optional<CodeList> formats =
        peers.parse(ExtensionType.EC_POINT_FORMATS, ExtensionBodies::readByteList);
    if (formats.isPresent() && !formats.get().contains(UNCOMPRESSED)) {
      throw new TlsException(Incompatibility.NO_COMMON_POINT_FORMAT);
    }
  }

  /** Under TLS 1.2 the client's groups bind the server's ECDSA key too (RFC 8422 section 5.3). */
  public static boolean isOnListedCurve(KeyAlgorithm key, CodeList groups) {
    NamedGroup curve = CURVES.get(key);
    return curve == null || groups.contains(curve);
  }

  /** Returns the family of suites that a key can sign for (RFC 8422 section 2). */
  public static CipherSuite.ServerKey kindOf(KeyAlgorithm key) {
    return key.equals(KeyAlgorithm.RSA) || key.equals(KeyAlgorithm.RSA_PSS)
        ? CipherSuite.ServerKey.RSA
        : CipherSuite.ServerKey.ECDSA;
  }

  /** A first handshake's renegotiation_info is empty (RFC 5746 sections 3.4 and 3.6). */
  public static boolean hasRenegotiationInfo(Extensions peers) throws TlsException {
    Optional<byte[]> info = peers.parse(ExtensionType.RENEGOTIATION_INFO, WireReader::opaque8);
    if (info.isPresent() && info.get().length > 0) {
      throw new TlsException(Misbehavior.INVALID_RENEGOTIATION_INFO);
    }
    return info.isPresent();
  }
}
