package org.mortisetls.core.internal.server;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.internal.handshake.State.expect;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_REQUEST;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_VERIFY;
import static org.mortisetls.core.internal.spi.MessageType.CLIENT_HELLO;
import static org.mortisetls.core.internal.spi.MessageType.ENCRYPTED_EXTENSIONS;
import static org.mortisetls.core.internal.spi.MessageType.END_OF_EARLY_DATA;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.HandshakeKeys;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.KeyShareJudge;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.handshake.TrustedPeer;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.ServerAuthenticationSeam;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;

/**
 * The TLS 1.3 server (RFC 8446 section 2). Its steps stand below in wire order.
 *
 * <pre>
 * &lt;--  ClientHello              {@link ServerHandshake}, then selectSuite and selectGroup
 * HelloRetryRequest*      --&gt;   sendHelloRetryRequest
 * &lt;--  ClientHello*             readSecondClientHello
 *                               selectAuthentication, then runWithPsk or runWithCertificate
 * ServerHello             --&gt;   sendServerHello
 * EncryptedExtensions     --&gt;   sendEncryptedExtensions
 * CertificateRequest*     --&gt;   sendCertificateRequest
 * Certificate*            --&gt;   runWithCertificate
 * CertificateVerify*      --&gt;   sendCertificateVerify
 * Finished                --&gt;   sendFinished
 * &lt;--  EndOfEarlyData*          readEndOfEarlyData
 * &lt;--  Certificate*             readCertificate
 * &lt;--  CertificateVerify*       readCertificateVerify
 * &lt;--  Finished                 readFinished
 * NewSessionTicket*       --&gt;   {@link TicketIssuer}, then {@link ServerPostHandshake}
 * </pre>
 *
 * <p>A star marks a message that is not always sent. If an add-on is to authenticate, {@link
 * AddonServer} takes over from selectAuthentication.
 */
final class Tls13Server {
  private static final int COOKIE_LENGTH = 16;

  /** The bytes of supported_versions, and of a key_share for X25519. */
  private static final int USUAL_SERVER_HELLO_EXTENSIONS = 46;

  /** A handshake in which we have sent our Finished. */
  private record Keyed(Negotiated negotiated, HandshakeKeys keys, ApplicationKeys application) {}

  private final ServerSelector selector;
  private final Handshake handshake;
  private final ReceivedClientHello request;

  private Tls13Server(ServerSelector selector) {
    this.selector = selector;
    this.handshake = selector.handshake();
    this.request = selector.request();
  }

  static State start(ServerSelector selector) throws TlsException {
    Tls13Server server = new Tls13Server(selector);
    server.checkClientHello();
    return PskSelection.start(selector, server::selectSuite);
  }

  /** RFC 8446 section 4.1.1. */
  private State selectSuite(PskSelection psks) throws TlsException {
    Suite suite = psks.preferredSuite(selector.commonSuites());
    return selectGroup(
        selector
            .negotiate(
                suite, psks.hasExternalKey(suite) ? ", and that fits the pre-shared key" : "")
            .withProtocol(selector.selectProtocol()),
        psks);
  }

  /** Checks the first or the second hello. */
  private void checkClientHello() throws TlsException {
    Tls13HelloRules.check(request);
    if (handshake.quic().isPresent()) { // RFC 9001 sections 8.2 and 8.4
      handshake.quic().get().read(request.extensions());
      if (request.hello().sessionId().length > 0) {
        throw new TlsException(
            Misbehavior.QUIC_VIOLATION, "the client asks for compatibility mode");
      }
    }
    if (request.extensions().flag(ExtensionType.EARLY_DATA)) {
      handshake.transport().reportEarlyData(EarlyDataStatus.REJECTED); // Until a PSK admits it.
    }
    request
        .extensions()
        .flag(ExtensionType.POST_HANDSHAKE_AUTH); // It must be empty (RFC 8446 section 4.2.6).
  }

  /**
   * Takes our best group that the client sent a share for. A round trip is spent only if there is
   * none, or to get a post-quantum group in place of a classical one.
   */
  private State selectGroup(Negotiated negotiated, PskSelection psks) throws TlsException {
    Set<Integer> shared = request.keyShares().keySet();
    if (psks.skipsKeyExchange(negotiated.suite())) { // RFC 8446 section 4.2.9
      return psks.select(negotiated, psk -> selectAuthentication(negotiated, psk));
    }
    if (!request.extensions().has(ExtensionType.KEY_SHARE)) {
      throw new TlsException(
          Incompatibility.NO_COMMON_PSK, "the client offers no key exchange either");
    }
    List<KeyExchange> common = selector.commonGroups();
    KeyShareJudge judge = handshake.engine().keyShareJudge();
    if (judge != null) {
      common = judge.withoutBarred(common, request.keyShares(), negotiated.wasRetried());
    }
    NamedGroup best = common.get(0).group();
    boolean classicalWillDo = negotiated.wasRetried() || !best.isPostQuantum();
    for (KeyExchange exchange : common) {
      if (shared.contains(exchange.group().code())
          && (classicalWillDo || exchange.group().isPostQuantum())) {
        handshake
            .trace()
            .note(
                () -> "group " + exchange.group() + ": our first that the client sent a share for");
        return psks.select(
            negotiated, psk -> selectAuthentication(negotiated.withGroup(exchange.group()), psk));
      }
    }
    handshake
        .trace()
        .note(
            () ->
                "asking for group "
                    + best
                    + ": the client sent no share for "
                    + (classicalWillDo
                        ? "a group that we have"
                        : "a post-quantum group that we have"));
    return sendHelloRetryRequest(negotiated, best, psks);
  }

  /** RFC 8446 section 4.1.4. */
  private State sendHelloRetryRequest(Negotiated negotiated, NamedGroup group, PskSelection psks) {
    Extensions.Builder asked =
        new Extensions.Builder().put(ExtensionType.KEY_SHARE, out -> out.u16(group.code()));
    if (selector.opener().allowsCookie()) {
      asked.put(
          ExtensionType.COOKIE,
          out -> out.opaque16(handshake.settings().randomBytes(COOKIE_LENGTH)));
    }
    asked.put(ExtensionType.SUPPORTED_VERSIONS, out -> out.u16(TLS_1_3.code()));
    handshake.transcript().add(request.hello().message());
    handshake.transcript().collapse(negotiated.suite().hash());
    Message sent =
        sendHello(
            negotiated,
            ServerHello.retryRequest(
                request.hello().sessionId(), negotiated.suite().id(), asked.build()),
            null);
    skipEarlyRecords();
    return expect(
        CLIENT_HELLO,
        message -> readSecondClientHello(negotiated.afterRetry(), psks, sent, message));
  }

  /** RFC 8446 section 4.1.2. */
  private State readSecondClientHello(
      Negotiated negotiated, PskSelection firstPsks, Message retryRequest, Message message)
      throws TlsException {
    return ServerHandshake.open(
        handshake.engine(),
        selector.opener(),
        message,
        hello -> {
          Tls13HelloRules.checkUnchanged(request.hello(), hello);
          Tls13HelloRules.checkAnswered(
              ServerHello.parse(retryRequest).extensions(), hello.extensions());
          ReceivedClientHello second =
              new ReceivedClientHello(hello, request.wireLength() + message.encoded().length);
          firstPsks.checkKeptIn(second, negotiated.suite());
          Tls13Server server = new Tls13Server(selector.withSecondHello(second));
          server.checkClientHello();
          return server.selectGroup(negotiated, firstPsks.forSecondHello(server.selector));
        });
  }

  /** Prefers a pre-shared key, then an add-on's way, and then a signature. */
  private State selectAuthentication(Negotiated negotiated, Optional<PskSelection.Selected> psk)
      throws TlsException {
    handshake.transcript().add(request.hello().message());
    if (psk.isEmpty()) {
      handshake
          .trace()
          .note(
              () ->
                  "not resumed: the client offers no "
                      + (request.psks().isEmpty() ? "session" : "session or key that we can use"));
    }
    if (handshake.transport().earlyDataStatus() == EarlyDataStatus.REJECTED) {
      String objection =
          psk.isEmpty()
              ? "no session is resumed"
              : negotiated.wasRetried()
                  ? "we asked for a second hello"
                  : psk.get().earlyDataObjection();
      handshake
          .trace()
          .note(
              () -> objection == null ? "early data accepted" : "early data refused: " + objection);
    }
    if (psk.isPresent()) {
      return runWithPsk(negotiated.withPsk(psk.get().psk()), psk.get());
    }
    ServerIdentities identities = selector.identities();
    List<Identity> candidates = identities.candidates();
    Optional<State> addon = AddonServer.start(this, selector, negotiated, candidates);
    return addon.isPresent()
        ? addon.get()
        : runWithCertificate(
            negotiated, identities.selectIdentity(candidates, identities.signing()));
  }

  /** Sends the flight of a handshake that has no certificates (RFC 8446 sections 2.2 and 2.3). */
  private State runWithPsk(Negotiated negotiated, PskSelection.Selected selected)
      throws TlsException {
    PeerProof client = PeerProof.byPsk(handshake, selected.psk());
    if (selected.admitsEarlyData()) {
      handshake
          .transport()
          .acceptEarlyData(requireNonNull(selected.psk().session()).early().maxEarlyData());
      handshake.readWith(handshake.earlyTraffic(selected.early()));
    }
    Extensions selection =
        new Extensions.Builder()
            .put(ExtensionType.PRE_SHARED_KEY, out -> out.u16(selected.index()))
            .build();
    HandshakeKeys keys = sendServerHello(negotiated, selected.early(), selection, null);
    sendEncryptedExtensions(negotiated, false);
    Keyed keyed = sendFinished(negotiated, keys);
    if (selected.admitsEarlyData()) {
      // The ticket was single-use, and only its holder can decrypt our answer. So we can report its
      // identity before its Finished.
      handshake.publish(negotiated, client);
    }
    if (selected.admitsEarlyData() || selector.settings().sendsHalfRttData()) {
      handshake.engine().allowEarlyWrites();
    }
    return readsEarlyRecords()
        ? expect(END_OF_EARLY_DATA, message -> readEndOfEarlyData(keyed, client, message))
        : expectFinished(keyed, client);
  }

  /** Sends the flight of a full handshake, pausing while our key signs. */
  private State runWithCertificate(Negotiated before, IdentityChoice signer) throws TlsException {
    HandshakeKeys keys = sendServerHello(before, null, Extensions.NONE, null);
    Negotiated negotiated = selector.withOwnCredential(before, signer.credential());
    sendEncryptedExtensions(negotiated, true);
    Extensions requested =
        sendCertificateRequest(
            CodeList.of(handshake.settings().schemes()), handshake.settings().chainSchemes());
    CertificateExchange.send(handshake, signer.credential(), request.preferences());
    return signer.sign(
        handshake,
        negotiated,
        CertificateVerify.content(handshake, negotiated, Role.SERVER),
        signature -> sendCertificateVerify(negotiated, keys, requested, signature));
  }

  /**
   * Completes the key exchange, sends the ServerHello, and moves to the handshake keys (RFC 8446
   * section 4.1.3).
   *
   * @param earlyCertificate a message that followed the client's hello, and that we have accepted
   */
  HandshakeKeys sendServerHello(
      Negotiated negotiated,
      @Nullable EarlySecret early,
      Extensions leading,
      @Nullable Message earlyCertificate)
      throws TlsException {
    Extensions.Builder extensions = leading.toBuilder(USUAL_SERVER_HELLO_EXTENSIONS);
    Secret shared = null;
    if (negotiated.group() != null) {
      int group = negotiated.group().code();
      Encapsulation answer =
          handshake.answer(
              handshake.settings().group(group).orElseThrow(),
              requireNonNull(request.keyShares().get(group)));
      extensions.put(ExtensionType.KEY_SHARE, new KeyShareEntry(group, answer.ciphertext())::write);
      shared = answer.secret();
    }
    extensions.put(ExtensionType.SUPPORTED_VERSIONS, out -> out.u16(TLS_1_3.code()));
    byte[] random = handshake.settings().randomBytes(ClientHello.RANDOM_LENGTH);
    sendHello(
        negotiated,
        ServerHello.of(
            random, request.hello().sessionId(), negotiated.suite().id(), extensions.build()),
        earlyCertificate);

    HandshakeKeys keys = HandshakeKeys.afterHello(handshake, negotiated.suite(), early, shared);
    handshake.writeWith(keys.own());
    if (!readsEarlyRecords()) {
      handshake.readWith(keys.peer());
      if (earlyCertificate == null) {
        skipEarlyRecords();
      }
    }
    return keys;
  }

  /** Sends a ServerHello or a HelloRetryRequest, and returns it as it was sent. */
  private Message sendHello(
      Negotiated negotiated, ServerHello hello, @Nullable Message earlyCertificate) {
    // The client checks the confirmation before it knows whether its early Certificate counts.
    ServerHello confirmed =
        selector.opener().confirm(hello, handshake.transcript().signal(negotiated.suite()));
    if (earlyCertificate != null) {
      handshake.transcript().add(earlyCertificate);
    }
    Message sent = handshake.send(confirmed.message());
    boolean compatible =
        hello.sessionId().length > 0 || handshake.settings().middleboxCompatibility();
    if (compatible && !negotiated.wasRetried()) { // RFC 8446 appendix D.4
      handshake.records().ifPresent(records -> records.writer().queueChangeCipherSpec());
    }
    return sent;
  }

  private boolean readsEarlyRecords() {
    return handshake.transport().earlyDataStatus() == EarlyDataStatus.ACCEPTED
        && handshake.records().isPresent();
  }

  /**
   * Passes over the records that the client sent under a key that we declined (RFC 8446 section
   * 4.2.10).
   */
  private void skipEarlyRecords() {
    ServerAuthenticationSeam addon = selector.settings().authenticationSeam();
    long earlyData =
        request.extensions().has(ExtensionType.EARLY_DATA)
            ? selector.settings().maxSkippedEarlyData()
            : 0;
    long budget = earlyData + (addon == null ? 0 : addon.earlyRecordBudget(request.hello()));
    if (budget > 0) {
      handshake.records().ifPresent(records -> records.reader().skipEarlyData(budget));
    }
  }

  /** RFC 8446 section 4.3.1. */
  void sendEncryptedExtensions(Negotiated negotiated, boolean sendsCertificate)
      throws TlsException {
    Extensions.Builder answers = selector.answers(negotiated, sendsCertificate);
    handshake
        .quic()
        .ifPresent(
            quic ->
                answers.put(
                    ExtensionType.QUIC_TRANSPORT_PARAMETERS, quic.own().transportParameters()));
    if (handshake.transport().earlyDataStatus() == EarlyDataStatus.ACCEPTED) {
      answers.flag(ExtensionType.EARLY_DATA);
    }
    TicketIssuer.requestedCount(selector, negotiated)
        .ifPresent(count -> answers.put(ExtensionType.TICKET_REQUEST, out -> out.u8(count)));
    answers.putAll(selector.opener().encryptedExtensions());
    Extensions all = answers.build();
    handshake.send(Message.of(ENCRYPTED_EXTENSIONS, all.wireLength(), all::write));
  }

  /**
   * Sends a CertificateRequest if the config checks clients, and returns its extensions (RFC 8446
   * section 4.3.2).
   *
   * @param chainSchemes the schemes for certificates, if they are not {@code schemes}
   */
  @Nullable Extensions sendCertificateRequest(CodeList schemes, CodeList chainSchemes) {
    if (!selector.asksForCertificate()) {
      return null;
    }
    Extensions requested =
        CertificateExchange.request(
            handshake.settings(), handshake.settings().authorities(), schemes, chainSchemes);
    handshake.send(Message.of(CERTIFICATE_REQUEST, out -> requested.write(out.u8(0))));
    return requested;
  }

  /** RFC 8446 section 4.4.3. */
  private State sendCertificateVerify(
      Negotiated negotiated,
      HandshakeKeys keys,
      @Nullable Extensions requested,
      DigitallySigned signature)
      throws TlsException {
    handshake.send(CertificateVerify.message(signature));
    Keyed keyed = sendFinished(negotiated, keys);
    if (requested == null && selector.settings().sendsHalfRttData()) {
      handshake.engine().allowEarlyWrites();
    }
    return requested == null
        ? expectFinished(keyed, selector.anonymousClient(negotiated))
        : expect(CERTIFICATE, message -> readCertificate(keyed, requested, message));
  }

  /** RFC 8446 section 4.4.4. */
  private Keyed sendFinished(Negotiated negotiated, HandshakeKeys keys) {
    keys.sendFinished();
    ApplicationKeys application = ApplicationKeys.derive(handshake, keys.stage().next());
    handshake.writeWith(application.own());
    handshake.publish(negotiated);
    return new Keyed(negotiated, keys, application);
  }

  /** RFC 8446 section 4.5. */
  private State readEndOfEarlyData(Keyed keyed, PeerProof client, Message message)
      throws TlsException {
    handshake.accept(message, END_OF_EARLY_DATA).end();
    handshake.readWith(keyed.keys().peer());
    return expectFinished(keyed, client);
  }

  /** Has the verifier judge the client's credential, if it sent one (RFC 8446 section 4.4.2). */
  private State readCertificate(Keyed keyed, Extensions requested, Message message)
      throws TlsException {
    Negotiated negotiated = keyed.negotiated();
    Optional<Credential> credential =
        CertificateExchange.receive(handshake, negotiated.peerType(), message, requested);
    if (credential.isEmpty()) {
      return expectFinished(keyed, selector.anonymousClient(negotiated));
    }
    return TrustedPeer.verifySigner(
        handshake,
        negotiated,
        handshake.verifier(),
        credential.get(),
        client -> expectCertificateVerify(keyed, client));
  }

  private State expectCertificateVerify(Keyed keyed, TrustedPeer client) {
    return expect(CERTIFICATE_VERIFY, message -> readCertificateVerify(keyed, client, message));
  }

  /** RFC 8446 section 4.4.3. */
  private State readCertificateVerify(Keyed keyed, TrustedPeer client, Message message)
      throws TlsException {
    return expectFinished(
        keyed, CertificateVerify.check(handshake, keyed.negotiated(), client, message));
  }

  private State expectFinished(Keyed keyed, PeerProof client) {
    return expect(FINISHED, message -> readFinished(keyed, client, message));
  }

  /** RFC 8446 section 4.4.4. */
  private State readFinished(Keyed keyed, PeerProof client, Message message) throws TlsException {
    FinishedProof finished = keyed.keys().checkFinished(message);
    handshake.readWith(keyed.application().peer());
    return establish(keyed.negotiated(), client, finished, keyed.application());
  }

  /** Ends a handshake whose last message is in the transcript and whose keys are installed. */
  State establish(
      Negotiated negotiated, PeerProof proof, FinishedProof finished, ApplicationKeys application)
      throws TlsException {
    ServerSessions sessions = selector.sessions(handshake.negotiatedQuicVersion());
    PeerProof client = sessions.withApplicationData(negotiated, proof);
    TicketIssuer.issue(selector, sessions, negotiated, client.verification(), application.stage());
    return new Established(
        negotiated,
        client,
        finished,
        application.exporter(handshake.engine()),
        new ServerPostHandshake(selector, negotiated));
  }
}
