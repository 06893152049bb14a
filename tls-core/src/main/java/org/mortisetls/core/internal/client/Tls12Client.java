package org.mortisetls.core.internal.client;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.internal.handshake.State.expect;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_REQUEST;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_STATUS;
import static org.mortisetls.core.internal.spi.MessageType.CHANGE_CIPHER_SPEC;
import static org.mortisetls.core.internal.spi.MessageType.CLIENT_KEY_EXCHANGE;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;
import static org.mortisetls.core.internal.spi.MessageType.NEW_SESSION_TICKET;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_HELLO_DONE;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_KEY_EXCHANGE;

import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.handshake.TrustedPeer;
import org.mortisetls.core.internal.record.RecordLayer;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.tls12.MasterSecret;
import org.mortisetls.core.internal.tls12.Tls12CertificateRequest;
import org.mortisetls.core.internal.tls12.Tls12Messages;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.trust.Credential;

/**
 * The TLS 1.2 client (RFC 5246 section 7.3). Its steps stand below in wire order.
 *
 * <pre>
 * ClientHello             --&gt;   {@link ClientHandshake}
 * &lt;--  ServerHello              readServerHello
 * &lt;--  Certificate              readCertificate
 * &lt;--  CertificateStatus*       readCertificateStatus
 * &lt;--  ServerKeyExchange        readServerKeyExchange
 * &lt;--  CertificateRequest*      readCertificateRequest
 * &lt;--  ServerHelloDone          readServerHelloDone
 * Certificate*            --&gt;   sendCertificate
 * ClientKeyExchange       --&gt;   sendClientKeyExchange
 * CertificateVerify*      --&gt;   sendCertificateVerify
 * Finished                --&gt;   sendFinished
 * &lt;--  NewSessionTicket*        readNewSessionTicket
 * &lt;--  Finished                 readChangeCipherSpec, readFinished
 * </pre>
 *
 * <p>A star marks a message that is not always sent. A resumed handshake goes from the ServerHello
 * to any NewSessionTicket and the server's Finished, and our Finished comes last.
 */
final class Tls12Client {
  /** How long a session is kept if the server gives no hint (RFC 5246 appendix F.1.4). */
  private static final Duration DEFAULT_LIFETIME = Duration.ofDays(1);

  /** The server's signed half of the key exchange, and our answer to it. */
  private record KeyAgreement(PeerProof server, Encapsulation answer) {}

  /** A handshake that lacks only its Finished messages. */
  private record Keyed(Negotiated negotiated, PeerProof server, MasterSecret master) {}

  /** A NewSessionTicket (RFC 5077 section 3.3). Its bytes are empty if there is no ticket. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Ticket(long lifetimeHint, byte[] bytes) {}

  private final ClientHandshake client;
  private final Handshake handshake;
  private final Hellos.Offer offer;
  private final ServerHello hello;

  private Tls12Client(ClientHandshake client, Hellos.Offer offer, ServerHello hello) {
    this.client = client;
    this.handshake = client.on(offer);
    this.offer = offer;
    this.hello = hello;
  }

  static State start(ClientHandshake client, Hellos.Offer offer, ServerHello hello, Message message)
      throws TlsException {
    return new Tls12Client(client, offer, hello).readServerHello(message);
  }

  /** RFC 5246 section 7.4.1.3. */
  private State readServerHello(Message message) throws TlsException {
    RecordLayer records = handshake.records().orElseThrow();
    records.writer().abandonEarlyKeys();
    if (handshake.speaks(TLS_1_3) && hello.signalsDowngrade()) { // RFC 8446 section 4.1.3
      throw new TlsException(Misbehavior.DOWNGRADE_DETECTED);
    }
    if (handshake.transport().earlyDataStatus()
        == EarlyDataStatus.OFFERED) { // RFC 8446 appendix D.3
      throw new TlsException(
          Incompatibility.EARLY_DATA_TO_OLDER_VERSION, "connect again without early data");
    }
    Suite suite = client.selectSuite(hello, TLS_1_2);
    handshake.transcript().add(message);
    records.reader().fixVersion();

    Negotiated negotiated = readExtensions(client.negotiate(offer, suite));
    if (hello.sessionId().length > 0
        && Arrays.equals(hello.sessionId(), offer.hello().sessionId())) {
      return resume(negotiated);
    }
    if (offer.tls12Session() != null) {
      handshake.trace().note(() -> "not resumed: the server did not take our session");
    }
    MasterSecret.negotiateExtension(handshake, hello.extensions());
    return expect(CERTIFICATE, next -> readCertificate(negotiated, next));
  }

  private Negotiated readExtensions(Negotiated before) throws TlsException {
    Extensions answers = hello.extensions();
    // Our extensions for TLS 1.3 ask nothing of this server (RFC 5246 section 7.4.1.4).
    CodeList known = ExtensionType.IN_TLS12_SERVER_HELLO;
    answers.checkAnswers(
        type -> known.contains(type) && offer.hello().extensions().has(type), known);
    Negotiated negotiated = ServerExtensions.read(client, offer.hello(), before, answers);
    answers.requireNoBody(ExtensionType.SESSION_TICKET);
    answers.requireNoBody(ExtensionType.STATUS_REQUEST);
    if (!Tls12Messages.hasRenegotiationInfo(answers)
        && !handshake.settings().allows(LegacyTls12.NO_RENEGOTIATION_INFO)) {
      // Such a server may take our handshake for an attacker's renegotiation (RFC 9325 section
      // 3.5).
      throw new TlsException(
          Incompatibility.RENEGOTIATION_INFO_REQUIRED, "the server does not implement RFC 5746");
    }
    Tls12Messages.checkPointFormats(answers);
    return negotiated;
  }

  private State resume(Negotiated negotiated) throws TlsException {
    Session session = offer.tls12Session();
    if (session == null) {
      throw new TlsException(
          Misbehavior.SESSION_ID_MISMATCH, "the server resumes a session that we did not offer");
    }
    if (session.suite() != hello.suite()) { // RFC 5246 section 7.4.1.3
      throw new TlsException(Misbehavior.SESSION_MISMATCH, "the suite");
    }
    boolean extended = hello.extensions().flag(ExtensionType.EXTENDED_MASTER_SECRET);
    if (extended == session.isLegacy()) { // RFC 7627 section 5.3
      throw new TlsException(
          extended
              ? Misbehavior.EXTENDED_MASTER_SECRET_ADDED
              : Misbehavior.EXTENDED_MASTER_SECRET_DROPPED);
    }
    MasterSecret master =
        new MasterSecret(handshake, negotiated.suite(), session.secret(), hello.random(), extended);
    return expectServersLastFlight(
        new Keyed(negotiated.resuming(session), PeerProof.byResumption(session), master));
  }

  /** RFC 5246 section 7.4.2. */
  private State readCertificate(Negotiated negotiated, Message message) throws TlsException {
    Credential bare =
        Tls12Messages.receiveCertificate(handshake, negotiated.peerType(), message)
            .orElseThrow(() -> new TlsException(Misbehavior.EMPTY_CERTIFICATE));
    CipherSuite suite = negotiated.suite().id();
    KeyAlgorithm key = bare.publicKey().algorithm();
    if (Tls12Messages.kindOf(key) != suite.serverKey()) {
      throw new TlsException(Misbehavior.WRONG_KEY_FOR_SUITE, bare.publicKey() + " with " + suite);
    }
    if (!Tls12Messages.isOnListedCurve(key, CodeList.of(handshake.settings().groupIds()))) {
      throw new TlsException(Misbehavior.UNOFFERED_GROUP, "the server's key is on " + key);
    }
    Credential credential =
        hello
            .extensions()
            .parse(ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP, ExtensionBodies::readSctList)
            .map(bare::withSctList)
            .orElse(bare);
    // The server may leave out a CertificateStatus that it announced (RFC 6066 section 8).
    boolean statusMayCome = hello.extensions().has(ExtensionType.STATUS_REQUEST);
    return expect(
        SERVER_KEY_EXCHANGE,
        next ->
            statusMayCome && next.is(CERTIFICATE_STATUS)
                ? readCertificateStatus(negotiated, credential, next)
                : readServerKeyExchange(negotiated, credential, next));
  }

  /** RFC 6066 section 8. */
  private State readCertificateStatus(Negotiated negotiated, Credential credential, Message message)
      throws TlsException {
    byte[] response =
        handshake.accept(message, CERTIFICATE_STATUS).whole(ExtensionBodies::readCertificateStatus);
    return expect(
        SERVER_KEY_EXCHANGE,
        next -> readServerKeyExchange(negotiated, credential.withOcspResponse(response), next));
  }

  /**
   * Has the verifier judge the server's credential, and then checks its signature (RFC 8422 section
   * 5.4).
   */
  private State readServerKeyExchange(Negotiated negotiated, Credential credential, Message message)
      throws TlsException {
    WireReader in = handshake.accept(message, SERVER_KEY_EXCHANGE);
    if (in.u8() != Tls12Messages.NAMED_CURVE) {
      throw new TlsException(Misbehavior.UNOFFERED_GROUP, "explicit curve parameters");
    }
    int group = in.u16();
    byte[] share = in.vector8().nonEmpty().rest();
    DigitallySigned signed = in.whole(DigitallySigned::read);
    KeyExchange exchange =
        handshake
            .settings()
            .group(group)
            .filter(ours -> ours.group().usableIn(TLS_1_2))
            .orElseThrow(
                () ->
                    new TlsException(
                        Misbehavior.UNOFFERED_GROUP,
                        handshake.settings().names().of(Registry.GROUPS, group)));
    byte[] content =
        Tls12Messages.signedParameters(
            handshake, hello.random(), Tls12Messages.keyExchangeParameters(group, share));
    return TrustedPeer.verifySigner(
        handshake,
        negotiated,
        client.verifier(offer),
        credential,
        trusted -> {
          PeerProof server = PeerProof.bySignature(handshake, negotiated, trusted, signed, content);
          var agreement = new KeyAgreement(server, handshake.answer(exchange, share));
          handshake.judgeKeyShare(exchange.group(), share);
          return expectServerHelloDone(negotiated.withGroup(exchange.group()), agreement);
        });
  }

  private State expectServerHelloDone(Negotiated negotiated, KeyAgreement agreement) {
    return expect(
        SERVER_HELLO_DONE,
        next ->
            next.is(CERTIFICATE_REQUEST)
                ? readCertificateRequest(negotiated, agreement, next)
                : readServerHelloDone(negotiated, agreement, null, next));
  }

  /** RFC 5246 section 7.4.4. */
  private State readCertificateRequest(
      Negotiated negotiated, KeyAgreement agreement, Message message) throws TlsException {
    Tls12CertificateRequest request =
        handshake.accept(message, CERTIFICATE_REQUEST).whole(Tls12CertificateRequest::read);
    return expect(
        SERVER_HELLO_DONE, next -> readServerHelloDone(negotiated, agreement, request, next));
  }

  /** Ends the server's flight (RFC 5246 section 7.4.5). */
  private State readServerHelloDone(
      Negotiated before,
      KeyAgreement agreement,
      @Nullable Tls12CertificateRequest request,
      Message message)
      throws TlsException {
    handshake.accept(message, SERVER_HELLO_DONE).end();
    handshake.engine().requireMessageBoundary();
    return request == null
        ? sendClientKeyExchange(before, agreement, null)
        : sendCertificate(before, agreement, request);
  }

  /** RFC 5246 section 7.4.6. */
  private State sendCertificate(
      Negotiated before, KeyAgreement agreement, Tls12CertificateRequest request)
      throws TlsException {
    IdentityChoice signer =
        client
            .selectIdentity(
                offer, before, request.preferences(), request.finder(handshake.settings()))
            .orElse(null);
    Negotiated negotiated = before.withLocalCredential(signer == null ? null : signer.credential());
    Tls12Messages.sendCertificate(handshake, negotiated.localCredential());
    return sendClientKeyExchange(negotiated, agreement, signer);
  }

  /** RFC 8422 section 5.7. */
  private State sendClientKeyExchange(
      Negotiated negotiated, KeyAgreement agreement, @Nullable IdentityChoice signer) {
    handshake.send(
        Message.of(CLIENT_KEY_EXCHANGE, out -> out.opaque8(agreement.answer().ciphertext())));
    boolean extended = hello.extensions().has(ExtensionType.EXTENDED_MASTER_SECRET);
    Keyed keyed =
        new Keyed(
            negotiated,
            agreement.server(),
            MasterSecret.compute(
                handshake,
                negotiated.suite(),
                agreement.answer().secret(),
                hello.random(),
                extended));
    if (signer == null) {
      return sendFinished(keyed);
    }
    return signer.sign(
        handshake,
        negotiated,
        CertificateVerify.content(handshake, negotiated, Role.CLIENT),
        signature -> sendCertificateVerify(keyed, signature));
  }

  /** RFC 5246 section 7.4.8. */
  private State sendCertificateVerify(Keyed keyed, DigitallySigned signature) {
    handshake.send(CertificateVerify.message(signature));
    return sendFinished(keyed);
  }

  /** RFC 5246 section 7.4.9. */
  private State sendFinished(Keyed keyed) {
    keyed.master().sendFinished();
    return expectServersLastFlight(keyed);
  }

  private State expectServersLastFlight(Keyed keyed) {
    return hello.extensions().has(ExtensionType.SESSION_TICKET)
        ? expect(NEW_SESSION_TICKET, message -> readNewSessionTicket(keyed, message))
        : expect(
            CHANGE_CIPHER_SPEC,
            message -> readChangeCipherSpec(keyed, new Ticket(0, new byte[0]), message));
  }

  /** RFC 5077 section 3.3. */
  private State readNewSessionTicket(Keyed keyed, Message message) throws TlsException {
    Ticket ticket =
        handshake
            .accept(message, NEW_SESSION_TICKET)
            .whole(in -> new Ticket(in.u32(), in.opaque16()));
    return expect(CHANGE_CIPHER_SPEC, next -> readChangeCipherSpec(keyed, ticket, next));
  }

  private State readChangeCipherSpec(Keyed keyed, Ticket ticket, Message message)
      throws TlsException {
    keyed.master().readChangeCipherSpec(message);
    return expect(FINISHED, next -> readFinished(keyed, ticket, next));
  }

  /** RFC 5246 section 7.4.9. */
  private State readFinished(Keyed keyed, Ticket ticket, Message message) throws TlsException {
    FinishedProof finished = keyed.master().checkFinished(message);
    client.requireOwnHello(offer);
    if (keyed.negotiated().isResumed()) {
      keyed.master().sendFinished();
    }
    keepSession(keyed, ticket);
    handshake.engine().evictOnFatalAlert(client.sessions()::evict);
    return keyed.master().establish(keyed.negotiated(), keyed.server(), finished);
  }

  private void keepSession(Keyed keyed, Ticket ticket) {
    boolean extended = keyed.master().isExtended();
    if (keyed.negotiated().isResumed() && ticket.bytes().length == 0) {
      client.sessions().keep(requireNonNull(offer.tls12Session()));
    } else if (handshake.settings().resumes(extended)
        && (ticket.bytes().length > 0 || hello.sessionId().length > 0)) {
      Duration lifetime =
          ticket.lifetimeHint() == 0 ? DEFAULT_LIFETIME : Duration.ofSeconds(ticket.lifetimeHint());
      client
          .sessions()
          .keep(
              keyed.negotiated().suite(),
              keyed.master().secret(),
              !extended,
              lifetime,
              keyed.server().verification(),
              new Session.Handle(ticket.bytes(), hello.sessionId(), 0),
              Session.EarlyData.NONE);
    }
  }
}
