package org.mortisetls.core.internal.server;

import java.util.Objects;
import java.util.Optional;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.session.PeerVerification;
import org.mortisetls.core.internal.session.Scope;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.wire.NewSessionTicket;
import org.mortisetls.core.internal.wire.TicketRequest;
import org.mortisetls.core.session.PskMode;

/** Sends a TLS 1.3 server's tickets (RFC 8446 section 4.6.1). */
final class TicketIssuer {
  private TicketIssuer() {}

  static void issue(
      ServerSelector selector,
      ServerSessions sessions,
      Negotiated negotiated,
      PeerVerification verification,
      MainSecret main)
      throws TlsException {
    Handshake handshake = selector.handshake();

    if (!canIssue(selector, sessions, negotiated)) {
      return;
    }
    Secret resumptionSecret = handshake.wipeAtEnd(main.resumptionSecret(handshake.transcript()));
    int usual = selector.settings().resumption().ticketCount();
    // A resumed connection replaces the one ticket that it used up.
    int count =
        requestedCount(selector, negotiated)
            .orElse(negotiated.isResumed() ? Math.min(1, usual) : usual);
    for (int number = 0; number < count; number++) {
      byte[] nonce = {0, (byte) number};
      Secret psk = handshake.wipeAtEnd(main.suite().derive(resumptionSecret, "resumption", nonce));
      send(
          selector,
          sessions,
          sessions.create(main.suite(), psk, verification, earlyData(selector, negotiated)),
          nonce);
    }
  }

  private static boolean canIssue(
      ServerSelector selector, ServerSessions sessions, Negotiated negotiated) throws TlsException {
    // After an external PSK a ticket would save nothing, and would work after the PSK is removed.
    return (sessions.hasKeys() || sessions.hasStore())
        && !negotiated.authentication().equals(Authentication.PSK)
        && sessions.canComeBack(ServerSessions.ID_LENGTH)
        && selector.request().pskModes().contains(PskMode.WITH_KEY_EXCHANGE.code());
  }

  /**
   * Returns how many tickets a client gets that has asked for a number, if we grant that (RFC 9149
   * section 3).
   */
  static Optional<Integer> requestedCount(ServerSelector selector, Negotiated negotiated)
      throws TlsException {
    int most = selector.settings().resumption().mostRequestedTickets();
    TicketRequest request =
        most == 0
            ? null
            : selector
                .request()
                .extensions()
                .parse(ExtensionType.TICKET_REQUEST, TicketRequest::read)
                .orElse(null);
    if (request == null) {
      return Optional.empty();
    }
    int asked = negotiated.isResumed() ? request.resumptionCount() : request.newSessionCount();
    return Optional.of(
        canIssue(selector, selector.sessions(), negotiated) ? Math.min(asked, most) : 0);
  }

  private static Session.EarlyData earlyData(ServerSelector selector, Negotiated negotiated) {
    Handshake handshake = selector.handshake();
    return new Session.EarlyData(
        Integer.toUnsignedLong(handshake.settings().random().nextInt()),
        maxEarlyData(selector),
        Objects.toString(negotiated.protocol(), ""),
        transportContext(handshake));
  }

  private static void send(
      ServerSelector selector, ServerSessions sessions, Session session, byte[] nonce) {
    Handshake handshake = selector.handshake();
    long maxEarlyData = session.early().maxEarlyData();
    Extensions.Builder extensions = new Extensions.Builder();
    Optional<byte[]> ticket;
    if (sessions.hasKeys() && maxEarlyData == 0) {
      ticket = sessions.seal(session);
    } else { // Only a store can see to it that a ticket is used once (RFC 8446 section 8.1).
      ticket = Optional.of(handshake.settings().randomBytes(ServerSessions.ID_LENGTH));
      sessions.put(ticket.get(), session);
    }
    if (maxEarlyData > 0) {
      extensions.put(ExtensionType.EARLY_DATA, out -> out.u32(maxEarlyData));
    }
    handshake.settings().drawGrease().addExtension(extensions);
    ticket.ifPresent(
        bytes ->
            handshake.sendOutsideTranscript(
                new NewSessionTicket(
                        session.lifetimeSeconds(),
                        session.early().ageAdd(),
                        nonce,
                        bytes,
                        extensions.build())
                    .message()));
  }

  static long maxEarlyData(ServerSelector selector) {
    int configured = selector.settings().resumption().maxEarlyData();
    return configured > 0 && selector.handshake().quic().isPresent()
        ? Session.EarlyData.QUIC_EARLY_DATA
        : configured;
  }

  static byte[] transportContext(Handshake handshake) {
    return handshake
        .quic()
        .map(quic -> Scope.of(quic.own().earlyDataContext()))
        .orElse(Bytes.EMPTY);
  }
}
