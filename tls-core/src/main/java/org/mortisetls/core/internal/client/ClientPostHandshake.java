package org.mortisetls.core.internal.client;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FloodGuard;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.KeyUpdates;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.WireReader;

/**
 * What a TLS 1.3 client does after the handshake (RFC 8446 section 4.6).
 *
 * <pre>
 * &lt;--  NewSessionTicket         {@link TicketReceiver}
 * &lt;--  KeyUpdate                {@link KeyUpdates}
 * &lt;--  CertificateRequest       readCertificateRequest
 * Certificate, CertificateVerify*, Finished  --&gt;  sendAnswer
 * </pre>
 */
public final class ClientPostHandshake implements Established.Listener {
  /**
   * What it takes to answer a CertificateRequest. A connection that allows none does not keep it.
   */
  private record Authenticator(
      Handshake handshake, ClientHandshake client, Hellos.Offer offer, Negotiated negotiated) {}

  private final Engine engine;
  private final TicketReceiver tickets;
  private final @Nullable Authenticator authenticator;
  private final AtomicInteger answered = new AtomicInteger();

  ClientPostHandshake(
      Handshake handshake,
      TicketReceiver tickets,
      ClientHandshake client,
      Hellos.Offer offer,
      Negotiated negotiated) {
    this.engine = handshake.engine();
    this.tickets = tickets;
    boolean offered = offer.hello().extensions().has(ExtensionType.POST_HANDSHAKE_AUTH);
    this.authenticator = offered ? new Authenticator(handshake, client, offer, negotiated) : null;
  }

  @Override
  public Optional<State> receive(Message message) throws TlsException {
    if (message.is(MessageType.CERTIFICATE_REQUEST)) {
      return Optional.of(readCertificateRequest(message));
    }
    if (message.is(MessageType.NEW_SESSION_TICKET)) {
      engine.transport().floods().spend(FloodGuard.Kind.TICKET);
      tickets.keep(message);
    } else {
      KeyUpdates.receive(engine, message);
    }
    return Optional.empty();
  }

  /** Picks an identity, and pauses while its key signs (RFC 8446 section 4.6.2). */
  private State readCertificateRequest(Message message) throws TlsException {
    Authenticator own = admitRequest();
    Handshake exchange = own.handshake().fork();
    WireReader in = exchange.accept(message, MessageType.CERTIFICATE_REQUEST);
    byte[] context = in.opaque8();
    CertificatePreferences request = in.whole(CertificatePreferences::readRequestExtensions);
    IdentityChoice signer =
        own.client()
            .selectIdentity(
                own.offer(),
                own.negotiated(),
                request,
                IdentityChoice.signing(exchange.settings(), TLS_1_3, request))
            .orElse(null);
    List<Message> answer =
        new ArrayList<>(
            exchange.prepare(
                CertificateExchange.answer(
                    exchange.settings(),
                    signer == null ? null : signer.credential(),
                    request,
                    context)));
    if (signer == null) {
      return sendAnswer(exchange, answer);
    }
    return signer.sign(
        exchange,
        own.negotiated(),
        CertificateVerify.content(exchange, own.negotiated(), Role.CLIENT),
        signature -> {
          answer.addAll(exchange.prepare(CertificateVerify.message(signature)));
          return sendAnswer(exchange, answer);
        });
  }

  private Authenticator admitRequest() throws TlsException {
    if (engine.transport().quic().isPresent()) { // RFC 9001 section 4.4
      throw new TlsException(Misbehavior.QUIC_VIOLATION, "a late CertificateRequest");
    }
    if (authenticator == null) {
      throw new TlsException(
          Misbehavior.UNEXPECTED_MESSAGE,
          "a CertificateRequest after the handshake, though we did not offer post_handshake_auth");
    }
    String objection = authenticator.negotiated().objectionToPostHandshakeAuthentication();
    if (objection != null) {
      throw new TlsException(
          Misbehavior.UNEXPECTED_MESSAGE,
          "a CertificateRequest after the handshake, though " + objection);
    }
    engine.transport().floods().spend(FloodGuard.Kind.CERTIFICATE_REQUEST);
    engine.transport().floods().spend(FloodGuard.Kind.CERTIFICATE_REQUEST_EVER);
    return authenticator;
  }

  /**
   * The Finished is keyed from whichever secret we are writing under when it leaves (RFC 8446
   * section 4.4).
   */
  private State sendAnswer(Handshake exchange, List<Message> answer) {
    exchange
        .records()
        .orElseThrow()
        .writer()
        .queueTogether(
            secret -> {
              answer.addAll(
                  exchange.prepare(
                      Message.of(MessageType.FINISHED, secret.finished(exchange.transcript()))));
              return answer;
            });
    exchange.transcript().release();
    answered.incrementAndGet();
    return requireNonNull(engine.established());
  }

  public int answeredRequests() {
    return answered.get();
  }

  @Override
  public void inputEnded() {
    tickets.wipe();
  }

  @Override
  public Optional<Established.TicketKeeper> detachTickets() {
    return Optional.of(tickets.copy());
  }
}
