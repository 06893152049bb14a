package org.mortisetls.core.internal.server;

import java.util.Objects;
import java.util.Optional;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.session.Provenance;
import org.mortisetls.core.internal.session.Scope;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.NewSessionTicket;
import org.mortisetls.core.session.PskMode;

/** Sends a TLS 1.3 server's tickets (RFC 8446 section 4.6.1). */
final class TicketIssuer {
  private TicketIssuer() {}

  static void issue(ServerContext context, Provenance provenance, MainSecret main)
      throws TlsException {
    Handshake handshake = context.handshake();
    ServerSessions sessions = context.sessions();
    // An external PSK is as cheap as a ticket, and a ticket would outlive its removal.
    if ((!sessions.hasKeys() && !sessions.hasStore())
        || provenance.authentication().equals(Authentication.PSK)
        || !sessions.canComeBack(ServerSessions.ID_LENGTH)
        || !PskSelection.modes(context.request()).contains(PskMode.WITH_KEY_EXCHANGE.code())) {
      return;
    }
    Secret resumptionSecret = handshake.own(main.resumptionSecret(handshake.transcript()));
    int count = context.settings().resumption().ticketCount();
    // A resumed connection replaces the one ticket that it used up.
    for (int number = 0;
        number < (handshake.terms().isResumed() ? Math.min(1, count) : count);
        number++) {
      byte[] nonce = {0, (byte) number};
      Secret psk = handshake.own(main.suite().derive(resumptionSecret, "resumption", nonce));
      send(
          context,
          sessions,
          sessions.create(main.suite(), psk, provenance, earlyTerms(context)),
          nonce);
    }
  }

  private static Session.EarlyTerms earlyTerms(ServerContext context) {
    Handshake handshake = context.handshake();
    return new Session.EarlyTerms(
        Integer.toUnsignedLong(handshake.settings().random().nextInt()),
        maxEarlyData(context),
        Objects.toString(handshake.terms().protocol, ""),
        transportContext(handshake));
  }

  private static void send(
      ServerContext context, ServerSessions sessions, Session session, byte[] nonce) {
    Handshake handshake = context.handshake();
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

  static long maxEarlyData(ServerContext context) {
    int configured = context.settings().resumption().maxEarlyData();
    return configured > 0 && context.handshake().quic().isPresent()
        ? Session.EarlyTerms.QUIC_EARLY_DATA
        : configured;
  }

  static byte[] transportContext(Handshake handshake) {
    return handshake.quic().map(quic -> Scope.of(quic.earlyDataContext())).orElse(new byte[0]);
  }
}
