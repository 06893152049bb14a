package org.mortisetls.core.internal.client;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.QuicParameters;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.session.PeerVerification;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.NewSessionTicket;

/** Keeps the tickets that a TLS 1.3 server sends after the handshake (RFC 8446 section 4.6.1). */
record TicketReceiver(
    ClientSessions sessions,
    Negotiated negotiated,
    PeerVerification verification,
    Optional<QuicParameters> quic,
    @Nullable Secret resumptionSecret)
    implements Established.TicketKeeper {
  static TicketReceiver of(
      Handshake handshake,
      ClientSessions sessions,
      Negotiated negotiated,
      PeerVerification verification,
      MainSecret main) {
    // After an external PSK a ticket would save nothing, and would work after the PSK is removed.
    boolean resumable =
        sessions.keepsTickets() && !negotiated.authentication().equals(Authentication.PSK);
    Secret secret =
        resumable
            ? handshake
                .engine()
                .secrets()
                .keepUntilFailure(main.resumptionSecret(handshake.transcript()))
            : null;
    ClientSessions keeper =
        handshake.quic().isPresent() ? sessions.under(handshake.negotiatedQuicVersion()) : sessions;
    return new TicketReceiver(keeper, negotiated, verification, handshake.quic(), secret);
  }

  @Override
  public void keep(Message message) throws TlsException {
    if (resumptionSecret == null) {
      return; // A client that does not resume ignores the message (RFC 9846 section 4.7.1).
    }
    NewSessionTicket ticket =
        message.expect(MessageType.NEW_SESSION_TICKET).whole(NewSessionTicket::read);
    ticket.extensions().checkKnown(ExtensionType.IN_NEW_SESSION_TICKET);
    Optional<Long> maxEarlyData =
        ticket.extensions().parse(ExtensionType.EARLY_DATA, WireReader::u32);
    if (quic.isPresent()
        && maxEarlyData.isPresent()
        && maxEarlyData.get() != Session.EarlyData.QUIC_EARLY_DATA) {
      throw new TlsException(
          Misbehavior.QUIC_VIOLATION, "a ticket limits early data"); // RFC 9001 section 4.6.1
    }
    Secret psk = negotiated.suite().derive(resumptionSecret, "resumption", ticket.nonce());
    sessions.keep(
        negotiated.suite(),
        psk,
        false,
        Duration.ofSeconds(ticket.lifetimeSeconds()),
        verification,
        new Session.Handle(
            ticket.ticket(),
            Bytes.EMPTY,
            negotiated.group() == null ? 0 : negotiated.group().code()),
        new Session.EarlyData(
            ticket.ageAdd(),
            maxEarlyData.orElse(0L),
            Objects.toString(negotiated.protocol(), ""),
            quic.flatMap(QuicParameters::peer).orElse(Bytes.EMPTY)));
    psk.wipe();
  }

  TicketReceiver copy() {
    return new TicketReceiver(
        sessions,
        negotiated,
        verification,
        quic,
        resumptionSecret == null ? null : resumptionSecret.copy());
  }

  @Override
  public void wipe() {
    if (resumptionSecret != null) {
      resumptionSecret.wipe();
    }
  }
}
