package org.mortisetls.core.internal.client;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FloodGuard;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.KeyUpdates;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.QuicParameters;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.PeerVerification;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.NewSessionTicket;

/** Keeps the tickets that a TLS 1.3 server sends after the handshake (RFC 8446 section 4.6.1). */
final class TicketReceiver implements Established.Listener {
  private final Engine engine;
  private final ClientSessions sessions;
  private final PeerVerification verification;
  private final Suite suite;
  private final int group;
  private final String protocol;
  private final @Nullable Secret resumptionSecret;

  TicketReceiver(
      Handshake handshake,
      ClientSessions sessions,
      Negotiated negotiated,
      PeerVerification verification,
      MainSecret main) {
    this.engine = handshake.engine();
    this.sessions = sessions;
    this.verification = verification;
    this.suite = negotiated.suite();
    this.group = negotiated.group() == null ? 0 : negotiated.group().code();
    this.protocol = Objects.toString(negotiated.protocol(), "");
    // An external PSK is as cheap as a ticket, and a ticket would outlive its removal.
    boolean resumable =
        sessions.keepsTickets() && !negotiated.authentication().equals(Authentication.PSK);
    this.resumptionSecret =
        resumable
            ? engine.secrets().keepUntilFailure(main.resumptionSecret(handshake.transcript()))
            : null;
  }

  @Override
  public void receive(Message message) throws TlsException {
    if (message.is(MessageType.CERTIFICATE_REQUEST) && engine.transport().quic().isPresent()) {
      throw new TlsException(
          Misbehavior.QUIC_VIOLATION, "a late CertificateRequest"); // RFC 9001 section 4.4
    }
    if (!message.is(MessageType.NEW_SESSION_TICKET)) {
      new KeyUpdates(engine).receive(message);
      return;
    }
    engine.transport().floods().spend(FloodGuard.Kind.TICKET);
    if (resumptionSecret == null) {
      return; // RFC 9846 section 4.7.1: a client that does not resume ignores the message.
    }
    NewSessionTicket ticket =
        message.expect(MessageType.NEW_SESSION_TICKET).whole(NewSessionTicket::read);
    ticket.extensions().checkKnown(ExtensionType.IN_NEW_SESSION_TICKET);
    Optional<Long> maxEarlyData =
        ticket.extensions().parse(ExtensionType.EARLY_DATA, WireReader::u32);
    if (engine.transport().quic().isPresent()
        && maxEarlyData.isPresent()
        && maxEarlyData.get() != Session.EarlyData.QUIC_EARLY_DATA) {
      throw new TlsException(
          Misbehavior.QUIC_VIOLATION, "a ticket limits early data"); // RFC 9001 section 4.6.1
    }
    Secret psk = suite.derive(resumptionSecret, "resumption", ticket.nonce());
    byte[] transport = engine.transport().quic().flatMap(QuicParameters::peer).orElse(new byte[0]);
    sessions.keep(
        suite,
        psk,
        false,
        Duration.ofSeconds(ticket.lifetimeSeconds()),
        verification,
        new Session.Handle(ticket.ticket(), new byte[0], group),
        new Session.EarlyData(ticket.ageAdd(), maxEarlyData.orElse(0L), protocol, transport));
    psk.wipe();
  }
}
