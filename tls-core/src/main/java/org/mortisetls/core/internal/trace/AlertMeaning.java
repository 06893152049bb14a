package org.mortisetls.core.internal.trace;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.ServerName;

/**
 * Says at which step the peer ended a connection, and what that usually means there. An alert holds
 * no reason, so this is how other stacks use each one.
 *
 * @param awaited the message that we waited for, or null after the handshake
 * @param wanted the name that the client asked for
 * @param hello a client's own hello, during the handshake
 */
record AlertMeaning(
    Role role,
    @Nullable MessageType awaited,
    @Nullable ServerName wanted,
    @Nullable ClientHello hello,
    @Nullable ConnectionInfo info,
    Names names) {
  /** What a server sends before a client says anything beyond its hello. */
  private static final Set<MessageType> FIRST_FLIGHT =
      Set.of(
          MessageType.SERVER_HELLO,
          MessageType.ENCRYPTED_EXTENSIONS,
          MessageType.CERTIFICATE_REQUEST,
          MessageType.CERTIFICATE,
          MessageType.CERTIFICATE_STATUS,
          MessageType.CERTIFICATE_VERIFY,
          MessageType.SERVER_KEY_EXCHANGE,
          MessageType.SERVER_HELLO_DONE);

  String ofAlert(Alert alert) {
    String meaning = role == Role.CLIENT ? fromServer(alert) : fromClient(alert);
    return step() + (meaning == null ? "" : ". " + meaning);
  }

  String ofCancellation() {
    return step()
        + ". The "
        + role.pick("server", "client")
        + " canceled the handshake, as a program does that closes its connection early, for example at a timeout or a shutdown";
  }

  /**
   * Many peers close without an alert, above all when they dislike a hello or a certificate.
   *
   * @param notified whether the peer sent close_notify, which shows that it speaks TLS
   */
  String ofClose(boolean notified) {
    if (MessageType.CLIENT_HELLO.equals(awaited)) {
      return step() + ". Port scanners and health checks do this";
    }
    return step()
        + ". "
        + (answersOurHello()
            ? (notified
                    ? "The server may be shutting down, or may have refused our offer without saying why. "
                    : "The server may not speak TLS on this port, or may have refused our offer without an alert. ")
                + offer()
            : role == Role.SERVER
                ? "The client may have given up, or refused "
                    + ownCertificate()
                    + " without an alert"
                : followsOnlyOurHello()
                    ? "The server broke off in the middle of its answer, so see its log"
                    : "The server may have given up. " + clientCertificateHint());
  }

  private String step() {
    if (awaited == null) {
      return "after our side of the handshake was complete";
    }
    return answersOurHello()
        ? "in answer to our ClientHello"
        : "while we waited for its " + awaited.name();
  }

  /**
   * Tells whether a server has seen only our hello, and so cannot be objecting to a certificate.
   */
  boolean followsOnlyOurHello() {
    return role == Role.CLIENT && awaited != null && FIRST_FLIGHT.contains(awaited);
  }

  private boolean answersOurHello() {
    return MessageType.SERVER_HELLO.equals(awaited);
  }

  private @Nullable String fromServer(Alert alert) {
    if (alert.equals(Alert.PROTOCOL_VERSION)) {
      return "The server speaks none of our versions, "
          + offeredVersions()
          + (offersTls12() && offeredVersions().contains("TLSv1.3")
              ? ". It may have only TLSv1.1 or older, which are never supported"
              : "");
    }
    if (alert.equals(Alert.NO_APPLICATION_PROTOCOL)) {
      return "The server speaks none of our ALPN protocols"
          + (hello == null ? "" : ", " + offered(ExtensionType.ALPN));
    }
    if (alert.equals(Alert.UNRECOGNIZED_NAME)) {
      return "The server does not serve the name that we sent"
          + (hello == null ? "" : ", " + offered(ExtensionType.SERVER_NAME));
    }
    boolean offersPsk = hello != null && hello.extensions().has(ExtensionType.PRE_SHARED_KEY);
    if (answersOurHello()
        && offersPsk
        && (alert.equals(Alert.DECRYPT_ERROR)
            || alert.equals(Alert.UNKNOWN_PSK_IDENTITY)
            || alert.equals(Alert.ILLEGAL_PARAMETER))) {
      return "The server does not know our pre-shared key, or has another key under its identity";
    }
    if (alert.equals(Alert.HANDSHAKE_FAILURE) || alert.equals(Alert.INSUFFICIENT_SECURITY)) {
      return followsOnlyOurHello()
          ? "The server has no cipher suite, group or certificate that fits our offer, or does not serve this name. "
              + offer()
              + (offersTls12()
                  ? ". An old server may have only CBC, DHE or RSA key exchange, which are never supported"
                  : "")
          : clientCertificateHint();
    }
    if (alert.equals(Alert.CERTIFICATE_REQUIRED)
        || (isAboutCertificate(alert) && localCredential().isEmpty() && !followsOnlyOurHello())) {
      return "The server wants a client certificate, and we had none that fits its request";
    }
    return fromEither(alert, "server");
  }

  private @Nullable String fromClient(Alert alert) {
    if (alert.equals(Alert.HANDSHAKE_FAILURE)
        || alert.equals(Alert.INSUFFICIENT_SECURITY)
        || alert.equals(Alert.ILLEGAL_PARAMETER)) {
      return "The client dislikes what we selected"
          + (info == null ? "" : " (" + info + ")")
          + ", or "
          + ownCertificate();
    }
    if (isAboutCertificate(alert) && !alert.equals(Alert.UNKNOWN_CA) && lacksWantedName()) {
      return "The client asked for \"" + wanted + "\", which is not a name of " + ownCertificate();
    }
    if (alert.equals(Alert.ECH_REQUIRED)) {
      return "The client hid its hello under a key that we do not have. It may try again with the configs that we sent";
    }
    return fromEither(alert, "client");
  }

  private @Nullable String fromEither(Alert alert, String peer) {
    if (alert.equals(Alert.UNKNOWN_CA)) {
      return "The "
          + peer
          + " does not trust the issuer of "
          + ownCertificate()
          + ". It lacks that root, or our chain lacks an intermediate certificate";
    }
    if (alert.equals(Alert.CERTIFICATE_EXPIRED)) {
      return "By the "
          + peer
          + "'s clock, "
          + ownCertificate()
          + " or one of its issuers has expired or is not yet valid";
    }
    if (alert.equals(Alert.CERTIFICATE_REVOKED)) {
      return "The "
          + peer
          + " knows that "
          + ownCertificate()
          + " or one of its issuers is revoked";
    }
    if (isAboutCertificate(alert)) {
      return "The "
          + peer
          + " refused "
          + ownCertificate()
          + ". Usually it does not trust the issuer, or the certificate is for another "
          + role.pick("purpose", "name or purpose")
          + ", or has expired";
    }
    if (alert.equals(Alert.DECRYPT_ERROR)) {
      return "Our signature or Finished did not verify. Our private key may not belong to our certificate, or the "
          + peer
          + " may trust another issuer of the same name";
    }
    if (alert.equals(Alert.BAD_RECORD_MAC)) {
      return "A record of ours did not decrypt, so something on the path may have changed it";
    }
    if (alert.equals(Alert.ACCESS_DENIED)) {
      return "The " + peer + " knows who we are, and its own rules refuse us";
    }
    if (alert.equals(Alert.INTERNAL_ERROR)) {
      return "The fault is the "
          + peer
          + "'s own, so see its log"
          + (answersOurHello()
              ? ". Some servers answer so if they have no certificate for the name that we sent, "
                  + offered(ExtensionType.SERVER_NAME)
              : "");
    }
    if (alert.equals(Alert.DECODE_ERROR)
        || alert.equals(Alert.ILLEGAL_PARAMETER)
        || alert.equals(Alert.UNEXPECTED_MESSAGE)
        || alert.equals(Alert.RECORD_OVERFLOW)) {
      return "The "
          + peer
          + " could not follow what we sent"
          + (answersOurHello()
              ? ". Old servers and middleboxes may fail on the large hello that a post-quantum group makes"
              : "");
    }
    return null;
  }

  /** Go and SunJSSE send one alert for every fault of a certificate, but this one we can see. */
  private boolean lacksWantedName() {
    return wanted != null
        && localCredential()
            .filter(own -> !own.chain().isEmpty() && !wanted.matches(own.chain().get(0)))
            .isPresent();
  }

  private static boolean isAboutCertificate(Alert alert) {
    return List.of(
            Alert.BAD_CERTIFICATE,
            Alert.UNSUPPORTED_CERTIFICATE,
            Alert.CERTIFICATE_UNKNOWN,
            Alert.UNKNOWN_CA)
        .contains(alert);
  }

  private String clientCertificateHint() {
    return localCredential().isEmpty()
        ? "Usually the server wants a client certificate, and we sent none"
        : "Usually the server has refused " + ownCertificate();
  }

  private Optional<Credential> localCredential() {
    return info == null ? Optional.empty() : info.localCredential();
  }

  private String ownCertificate() {
    return "our certificate"
        + localCredential().map(credential -> " " + Trace.describe(credential)).orElse("");
  }

  private String offer() {
    return "We offered server name "
        + offered(ExtensionType.SERVER_NAME)
        + ", versions "
        + offeredVersions()
        + ", suites "
        + withoutGrease(names.of(Registry.CIPHER_SUITES, requireNonNull(hello).suites()))
        + ", groups "
        + offered(ExtensionType.SUPPORTED_GROUPS)
        + " and signature schemes "
        + offered(ExtensionType.SIGNATURE_ALGORITHMS);
  }

  private String offeredVersions() {
    return hello != null && hello.extensions().has(ExtensionType.SUPPORTED_VERSIONS)
        ? offered(ExtensionType.SUPPORTED_VERSIONS)
        : "[TLSv1.2]";
  }

  private String offered(int extension) {
    return withoutGrease(
        new ExtensionPrinter(names).body(requireNonNull(hello).extensions(), extension, true));
  }

  private boolean offersTls12() {
    return offeredVersions().contains("TLSv1.2");
  }

  /**
   * Our own GREASE is no part of what we speak, and would make each message differ from the last.
   */
  private static String withoutGrease(String list) {
    return list.replaceAll("GREASE\\(\\w+\\), ", "");
  }
}
