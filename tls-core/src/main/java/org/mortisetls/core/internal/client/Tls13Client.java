package org.mortisetls.core.internal.client;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.internal.handshake.State.expect;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_REQUEST;
import static org.mortisetls.core.internal.spi.MessageType.CERTIFICATE_VERIFY;
import static org.mortisetls.core.internal.spi.MessageType.ENCRYPTED_EXTENSIONS;
import static org.mortisetls.core.internal.spi.MessageType.END_OF_EARLY_DATA;
import static org.mortisetls.core.internal.spi.MessageType.FINISHED;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.HandshakeKeys;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.handshake.TrustedPeer;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.Psk;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.spi.AuthenticationMethod;
import org.mortisetls.core.internal.spi.ClientAuthenticationSeam;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.trace.Names;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.session.PskMode;
import org.mortisetls.core.trust.Credential;

/**
 * The TLS 1.3 client (RFC 8446 section 2). Its steps stand below in wire order.
 *
 * <pre>
 * ClientHello             --&gt;   {@link ClientHandshake}
 * &lt;--  HelloRetryRequest*       readHelloRetryRequest
 * &lt;--  ServerHello              readServerHello
 * &lt;--  EncryptedExtensions      readEncryptedExtensions
 * &lt;--  CertificateRequest*      readCertificateRequest
 * &lt;--  Certificate*             readCertificate
 * &lt;--  CertificateVerify*       readCertificateVerify
 * &lt;--  Finished                 readFinished
 * EndOfEarlyData*         --&gt;   sendEndOfEarlyData
 * Certificate*            --&gt;   sendCertificate
 * CertificateVerify*      --&gt;   sendCertificateVerify
 * Finished                --&gt;   sendFinished
 * &lt;--  NewSessionTicket*        {@link ClientPostHandshake}
 * </pre>
 *
 * <p>A star marks a message that is not always sent. If the server chooses an add-on's way to
 * authenticate, {@link AddonClient} takes over after EncryptedExtensions or Certificate.
 */
final class Tls13Client {
  /** What the server's Finished has settled. */
  private record ServerFlight(
      PeerProof server, FinishedProof finished, ApplicationKeys application) {}

  private final ClientHandshake client;
  private final Handshake handshake;
  private final Hellos.Offer offer;
  private final HandshakeKeys keys;

  private Tls13Client(ClientHandshake client, Hellos.Offer offer, HandshakeKeys keys) {
    this.client = client;
    this.handshake = keys.handshake();
    this.offer = offer;
    this.keys = keys;
  }

  /** Makes the checks that a ServerHello and a HelloRetryRequest share (RFC 8446 section 4.1.3). */
  static State start(ClientHandshake client, Hellos hellos, ServerHello hello, Message message)
      throws TlsException {
    if (hello.legacyVersion() != TLS_1_2.code()) {
      throw new TlsException(Misbehavior.WRONG_LEGACY_VERSION, CodeList.hex(hello.legacyVersion()));
    }
    if (!Arrays.equals(hello.sessionId(), hellos.sent().hello().sessionId())) {
      throw new TlsException(Misbehavior.SESSION_ID_MISMATCH);
    }
    Suite suite = client.selectSuite(hello, TLS_1_3);
    if (hellos.retryRequest() != null && hellos.retryRequest().suite() != hello.suite()) {
      throw new TlsException(Misbehavior.CHANGED_AFTER_RETRY, "the suite");
    }
    return hello.isRetryRequest()
        ? readHelloRetryRequest(client, hellos, hello, message, suite)
        : readServerHello(client, hellos, hello, message, suite);
  }

  /** Sends the second ClientHello (RFC 8446 section 4.1.4). */
  private static State readHelloRetryRequest(
      ClientHandshake client, Hellos hellos, ServerHello request, Message message, Suite suite)
      throws TlsException {
    Handshake handshake = client.handshake();
    handshake.engine().requireMessageBoundary();
    handshake.records().ifPresent(records -> records.writer().use(null));
    if (handshake.transport().earlyDataStatus() == EarlyDataStatus.OFFERED) {
      handshake.trace().note(() -> "early data refused: the server wants a second hello");
      handshake.transport().reportEarlyData(EarlyDataStatus.REJECTED);
    }
    Extensions offered = hellos.sent().hello().extensions();
    request
        .extensions()
        .checkAnswers(
            type -> type == ExtensionType.COOKIE || (offered.has(type) && !CodeList.isGrease(type)),
            ExtensionType.IN_RETRY_REQUEST.followedBy(client.helloAddon().answerTypes()));
    Hellos second =
        hellos.retry(
            client,
            request,
            message,
            suite,
            hellos.shares().afterRetry(handshake, request.extensions()));
    client.sendCompatibilityRecord();
    handshake.transport().send(second.sent().hello().message());
    return client.expectServerHello(second);
  }

  /** Completes the key exchange, and moves to the handshake keys (RFC 8446 section 4.1.3). */
  private static State readServerHello(
      ClientHandshake client, Hellos hellos, ServerHello hello, Message message, Suite suite)
      throws TlsException {
    Hellos.Offer offer = answeredOffer(client, hellos, hello, suite);
    Handshake handshake = client.on(offer);
    if (hellos.sent().isOuter()) {
      handshake
          .trace()
          .note(
              () ->
                  offer.isOuter()
                      ? "the server answers the outer hello: it has no key for our config, or cannot open hellos"
                      : "the server answers the inner hello");
    }
    ClientAuthenticationSeam.Offer addon = addonFor(client, offer);
    ServerExtensions.checkSolicited(
        offer.hello(),
        hello.extensions(),
        ExtensionType.IN_SERVER_HELLO.followedBy(addon.serverHelloTypes()));
    Negotiated negotiated = client.negotiate(offer, suite);
    if (hellos.retryRequest() != null) {
      negotiated = negotiated.afterRetry();
    }

    Psk psk = selectedPsk(handshake, offer, hello, suite);
    KeyShareEntry share = serverShare(handshake, hello, psk);
    Secret shared = null;
    if (share != null) {
      negotiated = negotiated.withGroup(hellos.shares().groupOf(share));
      shared = hellos.shares().complete(handshake, share);
    }
    ClientAuthenticationSeam.Abbreviated abbreviated =
        psk == null ? addon.readServerHello(hello).orElse(null) : null;
    EarlySecret early = null;
    if (psk != null) {
      negotiated = negotiated.withPsk(psk);
      early = new EarlySecret(suite, psk.key());
    } else if (abbreviated != null) {
      early = AddonClient.startAbbreviated(handshake, addon, abbreviated, suite);
    }

    handshake.transcript().add(message);
    Tls13Client next =
        new Tls13Client(client, offer, HandshakeKeys.afterHello(handshake, suite, early, shared));
    next.installHandshakeKeys();
    return next.expectEncryptedExtensions(negotiated, psk, abbreviated);
  }

  /** Learns whether the server answers our own hello, or the outer one that carried it. */
  private static Hellos.Offer answeredOffer(
      ClientHandshake client, Hellos hellos, ServerHello hello, Suite suite) throws TlsException {
    Hellos.Offer own = hellos.own();
    if (own.isOuter() || client.helloAddon().isConfirmedBy(hello, own.transcript().signal(suite))) {
      return own;
    }
    if (hellos.retryRequest() != null) {
      throw new TlsException(
          Misbehavior.CHANGED_AFTER_RETRY, "the server answers another hello than before");
    }
    return hellos.sent();
  }

  /** An outer hello offers signatures alone. */
  private static ClientAuthenticationSeam.Offer addonFor(
      ClientHandshake client, Hellos.Offer offer) {
    return offer.isOuter() ? ClientAuthenticationSeam.Offer.NONE : client.authenticationAddon();
  }

  /** RFC 8446 section 4.2.11. */
  private static @Nullable Psk selectedPsk(
      Handshake handshake, Hellos.Offer offer, ServerHello hello, Suite suite) throws TlsException {
    Optional<Integer> index =
        hello.extensions().parse(ExtensionType.PRE_SHARED_KEY, WireReader::u16);
    if (index.isEmpty()) {
      if (!offer.psks().isEmpty()) {
        handshake.trace().note(() -> "not resumed: the server took none of our sessions or keys");
      }
      if (handshake.settings().verifier() == null) {
        throw new TlsException(Incompatibility.NO_COMMON_PSK, "the server selected none");
      }
      return null;
    }
    if (index.get() >= offer.psks().size() || !offer.psks().get(index.get()).fits(suite)) {
      throw new TlsException(Misbehavior.UNOFFERED_PSK, "number " + index.get());
    }
    return offer.psks().get(index.get());
  }

  /**
   * Returns the server's key share, which must be there or not as our modes say (RFC 8446 section
   * 4.2.9).
   */
  private static @Nullable KeyShareEntry serverShare(
      Handshake handshake, ServerHello hello, @Nullable Psk psk) throws TlsException {
    List<PskMode> modes = handshake.settings().pskModes();
    KeyShareEntry share =
        hello.extensions().parse(ExtensionType.KEY_SHARE, KeyShareEntry::read).orElse(null);
    if (share == null && psk == null) {
      throw Extensions.missing(ExtensionType.KEY_SHARE);
    }
    if (share == null && !modes.contains(PskMode.PSK_ONLY)) {
      throw new TlsException(
          Misbehavior.KEY_SHARE_REQUIRED,
          "the pre-shared key was offered with a key exchange only");
    }
    if (share != null && psk != null && !modes.contains(PskMode.WITH_KEY_EXCHANGE)) {
      throw new TlsException(Misbehavior.UNOFFERED_PSK, "with a key exchange");
    }
    return share;
  }

  private void installHandshakeKeys() throws TlsException {
    handshake.readWith(keys.peer());
    client.sendCompatibilityRecord();
    // Records have one key at a time, and early data may still go on. QUIC has a key for each
    // level.
    if (handshake.transport().earlyDataStatus() != EarlyDataStatus.OFFERED
        || handshake.quic().isPresent()) {
      handshake.writeWith(keys.own());
    }
  }

  private State expectEncryptedExtensions(
      Negotiated negotiated,
      @Nullable Psk psk,
      ClientAuthenticationSeam.@Nullable Abbreviated abbreviated) {
    return expect(
        ENCRYPTED_EXTENSIONS,
        message -> readEncryptedExtensions(negotiated, psk, abbreviated, message));
  }

  /** RFC 8446 section 4.3.1. */
  private State readEncryptedExtensions(
      Negotiated before,
      @Nullable Psk psk,
      ClientAuthenticationSeam.@Nullable Abbreviated abbreviated,
      Message message)
      throws TlsException {
    Extensions answers = handshake.accept(message, ENCRYPTED_EXTENSIONS).whole(Extensions::read);
    ServerExtensions.checkSolicited(
        offer.hello(),
        answers,
        ExtensionType.IN_ENCRYPTED_EXTENSIONS.followedBy(client.helloAddon().answerTypes()));
    Negotiated negotiated = ServerExtensions.read(client, offer.hello(), before, answers);
    if (handshake.records().isPresent()) { // The server knew our limit (RFC 8449 section 4).
      handshake.records().get().reader().checkEarlierRecords();
    }
    answers.parse(
        ExtensionType.TICKET_REQUEST, WireReader::u8); // It is only a hint (RFC 9149 section 3).
    client.helloAddon().readEncryptedExtensions(answers);
    if (handshake.quic().isPresent()) { // RFC 9001 sections 8.1 and 8.2
      handshake.quic().get().read(answers);
      // A handshake on the outer hello ends in an error anyway, and must first get its retry
      // configs.
      if (negotiated.protocol() == null && !client.protocols().isEmpty() && !offer.isOuter()) {
        throw new TlsException(
            Incompatibility.NO_COMMON_PROTOCOL,
            "QUIC needs one, and the server selected none of "
                + Names.protocols(client.protocols()));
      }
    }
    settleEarlyData(negotiated, psk, answers.flag(ExtensionType.EARLY_DATA));

    if (psk != null) {
      return expectFinished(negotiated, PeerProof.byPsk(handshake, psk), null);
    }
    if (abbreviated != null) {
      return AddonClient.runAbbreviated(this, negotiated, abbreviated);
    }
    return expect(
        CERTIFICATE,
        next ->
            next.is(CERTIFICATE_REQUEST)
                ? readCertificateRequest(negotiated, next)
                : readCertificate(negotiated, null, next));
  }

  /** RFC 8446 section 4.2.10. */
  private void settleEarlyData(Negotiated negotiated, @Nullable Psk psk, boolean accepted)
      throws TlsException {
    if (accepted) {
      Session session = psk == null ? null : psk.session(); // Only our first PSK is a session.
      if (session == null
          || !session.fitsEarlyData(negotiated.suite().id(), negotiated.protocol())) {
        throw new TlsException(Misbehavior.EARLY_DATA_MISMATCH);
      }
      handshake.transport().reportEarlyData(EarlyDataStatus.ACCEPTED);
    } else if (handshake.transport().earlyDataStatus() == EarlyDataStatus.OFFERED) {
      handshake
          .trace()
          .note(
              () ->
                  "early data refused: the server "
                      + (psk == null ? "did not resume" : "resumed without it"));
      handshake.transport().reportEarlyData(EarlyDataStatus.REJECTED);
      if (handshake.quic().isEmpty()) {
        handshake.writeWith(keys.own());
      }
    }
  }

  /** RFC 8446 section 4.3.2. */
  private State readCertificateRequest(Negotiated negotiated, Message message) throws TlsException {
    CertificatePreferences request =
        handshake.accept(message, CERTIFICATE_REQUEST).whole(CertificatePreferences::readRequest);
    return expect(CERTIFICATE, next -> readCertificate(negotiated, request, next));
  }

  /** Has the verifier judge the server's credential (RFC 8446 section 4.4.2). */
  private State readCertificate(
      Negotiated negotiated, @Nullable CertificatePreferences request, Message message)
      throws TlsException {
    Credential credential =
        CertificateExchange.receive(
                handshake, negotiated.peerType(), message, offer.hello().extensions())
            .orElseThrow(
                () -> new TlsException(Misbehavior.EMPTY_CERTIFICATE)); // RFC 8446 section 4.4.2.4
    if (addonFor(client, offer)
        .method()
        .flatMap(method -> method.schemeOf(credential))
        .isPresent()) {
      return AddonClient.runFull(this, negotiated, credential, request);
    }
    return TrustedPeer.verifySigner(
        handshake,
        negotiated,
        client.verifier(offer),
        credential,
        server -> expectCertificateVerify(negotiated, request, server));
  }

  private State expectCertificateVerify(
      Negotiated negotiated, @Nullable CertificatePreferences request, TrustedPeer server) {
    return expect(
        CERTIFICATE_VERIFY, message -> readCertificateVerify(negotiated, request, server, message));
  }

  /** RFC 8446 section 4.4.3. */
  private State readCertificateVerify(
      Negotiated negotiated,
      @Nullable CertificatePreferences request,
      TrustedPeer server,
      Message message)
      throws TlsException {
    return expectFinished(
        negotiated, CertificateVerify.check(handshake, negotiated, server, message), request);
  }

  private State expectFinished(
      Negotiated negotiated, PeerProof server, @Nullable CertificatePreferences request) {
    return expect(FINISHED, message -> readFinished(negotiated, server, request, message));
  }

  /** RFC 8446 section 4.4.4. */
  private State readFinished(
      Negotiated negotiated,
      PeerProof server,
      @Nullable CertificatePreferences request,
      Message message)
      throws TlsException {
    FinishedProof finished = keys.checkFinished(message);
    ServerFlight flight =
        new ServerFlight(server, finished, ApplicationKeys.derive(handshake, keys.stage().next()));
    if (handshake.quic().isEmpty()) {
      handshake.readWith(flight.application().peer());
    }
    sendEndOfEarlyData();
    return request == null
        ? sendFinished(negotiated, flight)
        : sendCertificate(negotiated, request, flight);
  }

  /** RFC 8446 section 4.5. QUIC has no such message (RFC 9001 section 8.3). */
  private void sendEndOfEarlyData() {
    if (handshake.transport().earlyDataStatus() == EarlyDataStatus.ACCEPTED
        && handshake.records().isPresent()) {
      handshake.records().get().writer().allowEarlyData(0);
      handshake.send(Message.empty(END_OF_EARLY_DATA));
      handshake.writeWith(keys.own());
    }
  }

  /** Sends our credential, or an empty list (RFC 8446 section 4.4.2). */
  private State sendCertificate(
      Negotiated before, CertificatePreferences request, ServerFlight flight) throws TlsException {
    IdentityChoice signer =
        selectIdentity(
                before, request, IdentityChoice.signing(handshake.settings(), TLS_1_3, request))
            .orElse(null);
    Negotiated negotiated = before.withLocalCredential(signer == null ? null : signer.credential());
    CertificateExchange.send(handshake, negotiated.localCredential(), request);
    if (signer == null) {
      return sendFinished(negotiated, flight);
    }
    return signer.sign(
        handshake,
        negotiated,
        CertificateVerify.content(handshake, negotiated, Role.CLIENT),
        signature -> sendCertificateVerify(negotiated, flight, signature));
  }

  Optional<IdentityChoice> selectIdentity(
      Negotiated negotiated, CertificatePreferences request, IdentityChoice.SchemeFinder finder) {
    return client.selectIdentity(offer, negotiated, request, finder);
  }

  /** RFC 8446 section 4.4.3. */
  private State sendCertificateVerify(
      Negotiated negotiated, ServerFlight flight, DigitallySigned signature) throws TlsException {
    handshake.send(CertificateVerify.message(signature));
    return sendFinished(negotiated, flight);
  }

  /** RFC 8446 section 4.4.4. */
  private State sendFinished(Negotiated negotiated, ServerFlight flight) throws TlsException {
    keys.sendFinished();
    if (handshake.quic().isEmpty()) {
      // Even a handshake on the outer hello needs this key, for the alert that ends it.
      handshake.writeWith(flight.application().own());
    } else if (!offer.isOuter()) {
      // QUIC may read with these keys only after our Finished (RFC 9001 section 5.7).
      handshake.readWith(flight.application().peer());
      handshake.writeWith(flight.application().own());
    }
    return establish(negotiated, flight.server(), flight.finished(), flight.application());
  }

  /** Ends a handshake whose last message is in the transcript and whose keys are installed. */
  State establish(
      Negotiated negotiated, PeerProof server, FinishedProof finished, ApplicationKeys application)
      throws TlsException {
    client.requireOwnHello(offer);
    TicketReceiver tickets =
        TicketReceiver.of(
            handshake, client.sessions(), negotiated, server.verification(), application.stage());
    return new Established(
        negotiated,
        server,
        finished,
        application.exporter(handshake.engine()),
        new ClientPostHandshake(handshake, tickets, client, offer, negotiated));
  }

  HandshakeKeys keys() {
    return keys;
  }

  AuthenticationMethod addonMethod() {
    return client.authenticationAddon().method().orElseThrow();
  }
}
