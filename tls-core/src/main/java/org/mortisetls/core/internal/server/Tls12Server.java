package org.mortisetls.core.internal.server;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.internal.handshake.State.expect;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_STATUS;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_VERIFY;
import static org.mortisetls.core.internal.spi.MessageType.CHANGE_CIPHER_SPEC;
import static org.mortisetls.core.internal.spi.MessageType.CLIENT_KEY_EXCHANGE;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;
import static org.mortisetls.core.internal.spi.MessageType.NEW_SESSION_TICKET;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_HELLO_DONE;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_KEY_EXCHANGE;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.handshake.TrustedPeer;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.tls12.MasterSecret;
import org.mortisetls.core.internal.tls12.Tls12CertificateRequest;
import org.mortisetls.core.internal.tls12.Tls12Messages;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;

/**
 * The TLS 1.2 server (RFC 5246 section 7.3). Its steps stand below in wire order.
 *
 * <pre>
 * &lt;--  ClientHello              {@link ServerHandshake}, then readClientHello and selectSession
 * ServerHello             --&gt;   resume or runFull, through sendServerHello
 * Certificate             --&gt;   runFull
 * CertificateStatus*      --&gt;   runFull
 * ServerKeyExchange       --&gt;   sendServerKeyExchange
 * CertificateRequest*     --&gt;   sendCertificateRequest
 * ServerHelloDone         --&gt;   sendServerHelloDone
 * &lt;--  Certificate*             readCertificate
 * &lt;--  ClientKeyExchange        readClientKeyExchange
 * &lt;--  CertificateVerify*       readCertificateVerify
 * &lt;--  Finished                 readChangeCipherSpec, readFinished
 * NewSessionTicket*       --&gt;   issueSession
 * Finished                --&gt;   readFinished, or resume
 * </pre>
 *
 * <p>A star marks a message that is not always sent. In a resumed handshake our Finished follows
 * the ServerHello, and the client's comes last.
 */
final class Tls12Server {
  /** TLS_EMPTY_RENEGOTIATION_INFO_SCSV (RFC 5746 section 3.3). */
  private static final int RENEGOTIATION_SIGNAL = 0x00ff;

  /** What we have sent of a full handshake. */
  private record Flight(Negotiated negotiated, ServerHello hello, KeyShare share) {}

  /**
   * A handshake that lacks only its Finished messages.
   *
   * @param borrowed the session that we took from the store to resume it
   */
  private record Keyed(
      Negotiated negotiated,
      ServerHello hello,
      MasterSecret master,
      PeerProof client,
      @Nullable Session borrowed) {}

  private final ServerSelector selector;
  private final Handshake handshake;
  private final ClientHello clientHello;
  private final ServerSessions sessions;

  private Tls12Server(ServerSelector selector) {
    this.selector = selector;
    this.handshake = selector.handshake();
    this.clientHello = selector.request().hello();
    this.sessions = selector.sessions();
  }

  static State start(ServerSelector selector) throws TlsException {
    return new Tls12Server(selector).readClientHello();
  }

  /**
   * Looks up the session that the client names, pausing for as long as the store takes (RFC 5246
   * section 7.4.1.2).
   */
  private State readClientHello() throws TlsException {
    if (!clientHello.compression().contains(0)) {
      throw new TlsException(Misbehavior.WRONG_COMPRESSION);
    }
    Tls12Messages.checkPointFormats(clientHello.extensions());
    handshake.transcript().add(clientHello.message());
    handshake.records().orElseThrow().reader().fixVersion();
    String protocol = selector.selectProtocol();
    byte[] ticket = clientHello.extensions().body(ExtensionType.SESSION_TICKET).orElse(new byte[0]);
    if (ticket.length > 0
        && sessions.hasKeys()) { // The id is not looked up (RFC 5077 section 3.4).
      return selectSession(protocol, sessions.open(ticket), false);
    }
    return sessions.take(
        handshake, clientHello.sessionId(), stored -> selectSession(protocol, stored, true));
  }

  private State selectSession(@Nullable String protocol, Optional<Session> found, boolean fromStore)
      throws TlsException {
    found.ifPresent(session -> handshake.wipeAtEnd(session.secret()));
    List<Suite> suites = selector.commonSuites();
    Session session = found.filter(this::mayResume).orElse(null);
    for (Suite suite : suites) {
      if (session != null && suite.id().code() == session.suite()) {
        return resume(
            selector
                .negotiate(suite, ", and that the session has")
                .withProtocol(protocol)
                .resuming(session),
            session,
            fromStore);
      }
    }
    handshake
        .trace()
        .note(
            () ->
                "not resumed: "
                    + (found.isPresent()
                        ? "the session's suite or master secret no longer fits"
                        : "the client named no session that we can use"));
    return runFull(protocol, suites);
  }

  /**
   * A client that has since learnt the extended master secret gets a full handshake (RFC 7627
   * section 5.3).
   */
  private boolean mayResume(Session session) {
    Settings settings = handshake.settings();
    boolean upgrades =
        session.isLegacy()
            && clientHello.extensions().has(ExtensionType.EXTENDED_MASTER_SECRET)
            && !settings.allows(LegacyTls12.OMIT_EXTENDED_MASTER_SECRET);
    return settings.resumes(!session.isLegacy()) && !upgrades;
  }

  private State resume(Negotiated negotiated, Session session, boolean fromStore)
      throws TlsException {
    boolean extended = !session.isLegacy();
    if (extended && !clientHello.extensions().flag(ExtensionType.EXTENDED_MASTER_SECRET)) {
      throw new TlsException(Misbehavior.EXTENDED_MASTER_SECRET_DROPPED); // RFC 7627 section 5.3
    }
    ServerHello hello =
        sendServerHello(
            negotiated, clientHello.sessionId(), extended, selector.answers(negotiated, false));
    MasterSecret master =
        new MasterSecret(handshake, negotiated.suite(), session.secret(), hello.random(), extended);
    master.sendFinished();
    return expectChangeCipherSpec(
        new Keyed(
            negotiated,
            hello,
            master,
            PeerProof.byResumption(session),
            fromStore ? session : null));
  }

  /**
   * Sends a full handshake's flight up to the ServerKeyExchange, and pauses while our key signs
   * that.
   */
  private State runFull(@Nullable String protocol, List<Suite> suites) throws TlsException {
    boolean extended = MasterSecret.negotiateExtension(handshake, clientHello.extensions());
    KeyExchange exchange = selector.commonGroups().get(0);
    handshake
        .trace()
        .note(() -> "group " + exchange.group() + ": our first that the client offers");
    IdentityChoice signer = selectIdentity(suites);
    Credential credential = signer.credential();
    Suite suite = suiteFor(signer.identity(), suites).orElseThrow();
    Negotiated negotiated =
        selector.withOwnCredential(
            selector
                .negotiate(suite, ", and that fits our key")
                .withProtocol(protocol)
                .withGroup(exchange.group()),
            credential);

    CertificatePreferences preferences = selector.request().preferences();
    Extensions.Builder answers = selector.answers(negotiated, true);
    Optional<byte[]> ocspResponse =
        credential.ocspResponse().filter(response -> preferences.ocsp());
    ocspResponse.ifPresent(response -> answers.flag(ExtensionType.STATUS_REQUEST));
    credential
        .sctList()
        .filter(list -> preferences.sct())
        .ifPresent(list -> answers.put(ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP, list));
    boolean resumable = handshake.settings().resumes(extended);
    boolean ticket =
        resumable
            && sessions.hasKeys()
            && clientHello.extensions().has(ExtensionType.SESSION_TICKET);
    if (ticket) {
      answers.flag(ExtensionType.SESSION_TICKET);
    }
    byte[] sessionId =
        handshake
            .settings()
            .randomBytes(
                resumable && !ticket && sessions.hasStore() ? ServerSessions.ID_LENGTH : 0);

    ServerHello hello = sendServerHello(negotiated, sessionId, extended, answers);
    Tls12Messages.sendCertificate(handshake, credential);
    ocspResponse.ifPresent(
        response ->
            handshake.send(
                Message.of(CERTIFICATE_STATUS, ExtensionBodies.certificateStatus(response))));
    Flight flight = new Flight(negotiated, hello, handshake.offer(exchange));
    byte[] parameters =
        Tls12Messages.keyExchangeParameters(exchange.group().code(), flight.share().publicShare());
    return signer.sign(
        handshake,
        negotiated,
        Tls12Messages.signedParameters(handshake, hello.random(), parameters),
        signature -> sendServerKeyExchange(flight, parameters, signature));
  }

  /**
   * The key must suit one of the suites and, if it is on a curve, the client's groups (RFC 8422
   * section 5.3).
   */
  private IdentityChoice selectIdentity(List<Suite> suites) throws TlsException {
    ServerIdentities identities = selector.identities();
    IdentityChoice.SchemeFinder signing = identities.signing();
    CodeList groups = selector.request().groupCodes();
    return identities.selectIdentity(
        identities.candidates(),
        identity ->
            suiteFor(identity, suites).isPresent()
                    && Tls12Messages.isOnListedCurve(identity.key().algorithm(), groups)
                ? signing.schemeFor(identity)
                : Optional.empty());
  }

  private static Optional<Suite> suiteFor(Identity identity, List<Suite> suites) {
    return suites.stream()
        .filter(suite -> suite.id().serverKey() == Tls12Messages.kindOf(identity.key().algorithm()))
        .findFirst();
  }

  /** RFC 5246 section 7.4.1.3. */
  private ServerHello sendServerHello(
      Negotiated negotiated, byte[] sessionId, boolean extended, Extensions.Builder answers)
      throws TlsException {
    if (extended) {
      answers.flag(ExtensionType.EXTENDED_MASTER_SECRET);
    }
    if (Tls12Messages.hasRenegotiationInfo(clientHello.extensions())
        || clientHello.suites().contains(RENEGOTIATION_SIGNAL)) {
      answers.put(ExtensionType.RENEGOTIATION_INFO, new byte[1]);
    }
    if (clientHello.extensions().has(ExtensionType.EC_POINT_FORMATS)) {
      answers.put(
          ExtensionType.EC_POINT_FORMATS,
          ExtensionBodies.byteList(CodeList.of(Tls12Messages.UNCOMPRESSED)));
    }
    ServerHello hello =
        ServerHello.of(
            handshake.settings().randomBytes(ClientHello.RANDOM_LENGTH),
            sessionId,
            negotiated.suite().id(),
            answers.build());
    if (handshake.speaks(TLS_1_3)) { // RFC 8446 section 4.1.3
      hello = hello.withDowngradeSignal();
    }
    handshake.send(hello.message());
    return hello;
  }

  /** RFC 8422 section 5.4. */
  private State sendServerKeyExchange(Flight flight, byte[] parameters, DigitallySigned signature) {
    handshake.send(Message.of(SERVER_KEY_EXCHANGE, out -> signature.write(out.bytes(parameters))));
    if (selector.asksForCertificate()) {
      sendCertificateRequest();
    }
    return sendServerHelloDone(flight);
  }

  /** RFC 5246 section 7.4.4. */
  private void sendCertificateRequest() {
    handshake.send(Tls12CertificateRequest.message(handshake.settings()));
  }

  /** RFC 5246 section 7.4.5. */
  private State sendServerHelloDone(Flight flight) {
    handshake.send(Message.empty(SERVER_HELLO_DONE));
    return selector.asksForCertificate()
        ? expect(CERTIFICATE, message -> readCertificate(flight, message))
        : expectClientKeyExchange(flight, null);
  }

  /** Has the verifier judge the client's credential, if it sent one (RFC 5246 section 7.4.6). */
  private State readCertificate(Flight flight, Message message) throws TlsException {
    Optional<Credential> credential =
        Tls12Messages.receiveCertificate(handshake, flight.negotiated().peerType(), message);
    if (credential.isEmpty()) {
      return expectClientKeyExchange(flight, null);
    }
    return TrustedPeer.verifySigner(
        handshake,
        flight.negotiated(),
        handshake.verifier(),
        credential.get(),
        client -> expectClientKeyExchange(flight, client));
  }

  private State expectClientKeyExchange(Flight flight, @Nullable TrustedPeer client) {
    return expect(CLIENT_KEY_EXCHANGE, message -> readClientKeyExchange(flight, client, message));
  }

  /** RFC 8422 section 5.7. */
  private State readClientKeyExchange(Flight flight, @Nullable TrustedPeer client, Message message)
      throws TlsException {
    byte[] peerShare =
        handshake.accept(message, CLIENT_KEY_EXCHANGE).whole(in -> in.vector8().nonEmpty().rest());
    Negotiated negotiated = flight.negotiated();
    boolean extended = flight.hello().extensions().has(ExtensionType.EXTENDED_MASTER_SECRET);
    Secret shared = handshake.complete(flight.share(), peerShare);
    handshake.judgeKeyShare(requireNonNull(negotiated.group()), peerShare);
    MasterSecret master =
        MasterSecret.compute(
            handshake, negotiated.suite(), shared, flight.hello().random(), extended);
    if (client == null) {
      return expectChangeCipherSpec(
          new Keyed(
              negotiated, flight.hello(), master, selector.anonymousClient(negotiated), null));
    }
    return expect(CERTIFICATE_VERIFY, next -> readCertificateVerify(flight, master, client, next));
  }

  /** RFC 5246 section 7.4.8. */
  private State readCertificateVerify(
      Flight flight, MasterSecret master, TrustedPeer client, Message message) throws TlsException {
    PeerProof proof = CertificateVerify.check(handshake, flight.negotiated(), client, message);
    return expectChangeCipherSpec(
        new Keyed(flight.negotiated(), flight.hello(), master, proof, null));
  }

  private State expectChangeCipherSpec(Keyed keyed) {
    return expect(CHANGE_CIPHER_SPEC, message -> readChangeCipherSpec(keyed, message));
  }

  private State readChangeCipherSpec(Keyed keyed, Message message) throws TlsException {
    keyed.master().readChangeCipherSpec(message);
    return expect(FINISHED, next -> readFinished(keyed, next));
  }

  /** RFC 5246 section 7.4.9. */
  private State readFinished(Keyed keyed, Message message) throws TlsException {
    FinishedProof finished = keyed.master().checkFinished(message);
    PeerProof client = sessions.withApplicationData(keyed.negotiated(), keyed.client());
    if (!keyed.negotiated().isResumed()) {
      issueSession(keyed, client);
      keyed.master().sendFinished();
    } else if (keyed.borrowed() != null) {
      // A TLS 1.2 session serves many connections, so it goes back once this one has succeeded.
      store(keyed.hello().sessionId(), keyed.borrowed());
    }
    return keyed.master().establish(keyed.negotiated(), client, finished);
  }

  /** Issues the session in the way that the ServerHello announced. */
  private void issueSession(Keyed keyed, PeerProof client) {
    Session session =
        sessions
            .create(
                keyed.negotiated().suite(),
                keyed.master().secret(),
                client.verification(),
                Session.EarlyData.NONE)
            .withLegacy(!keyed.master().isExtended());
    if (keyed.hello().extensions().has(ExtensionType.SESSION_TICKET)) { // RFC 5077 section 3.3
      byte[] ticket = sessions.seal(session).orElse(new byte[0]);
      handshake.send(
          Message.of(
              NEW_SESSION_TICKET, out -> out.u32(session.lifetimeSeconds()).opaque16(ticket)));
    } else if (keyed.hello().sessionId().length > 0) {
      store(keyed.hello().sessionId(), session);
    }
  }

  private void store(byte[] id, Session session) {
    sessions.put(id, session);
    handshake.engine().evictOnFatalAlert(sessions.eviction(id));
  }
}
