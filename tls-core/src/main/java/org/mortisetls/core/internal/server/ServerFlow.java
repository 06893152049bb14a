package org.mortisetls.core.internal.server;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.HandshakeKeys;
import org.mortisetls.core.internal.handshake.KeyUpdates;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.Derivation;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.trust.Credential;

/** The steps of a TLS 1.3 server from its ServerHello to the client's Finished, in wire order. */
public final class ServerFlow {

  @SuppressWarnings("ArrayRecordComponent")
  record ClientShare(KeyExchange exchange, byte[] share) {}

  private final ServerContext context;
  private final Handshake handshake;
  private final @Nullable ClientShare clientShare;

  ServerFlow(ServerContext context, @Nullable ClientShare clientShare) {
    this.context = context;
    this.handshake = context.handshake();
    this.clientShare = clientShare;
  }

  public ServerContext context() {
    return context;
  }

  public Handshake handshake() {
    return handshake;
  }

  State start(Optional<PskSelection.Selected> psk) throws TlsException {
    handshake.transcript().add(context.request().hello().message());
    return psk.isEmpty()
        ? context.settings().authenticationSeam().authenticate(this)
        : runWith(psk.get());
  }

  private State runWith(PskSelection.Selected selected) throws TlsException {
    PeerProof client = PeerProof.byPsk(handshake, selected.psk());
    if (selected.admitsEarlyData()) {
      handshake
          .engine()
          .acceptEarlyData(requireNonNull(selected.psk().session()).early().maxEarlyData());
      handshake.readWith(
          handshake.traffic(selected.early(), Derivation.CLIENT_EARLY, Epoch.EARLY_DATA));
    }
    HandshakeKeys keys =
        sendServerHello(
            selected.early(),
            new Extensions.Builder()
                .put(ExtensionType.PRE_SHARED_KEY, out -> out.u16(selected.index()))
                .build());
    sendEncryptedExtensions(null);
    ApplicationKeys application = sendFinished(keys);
    State finished = expectFinished(keys, application, client);
    if (!selected.admitsEarlyData()) {
      return finished;
    }
    // The ticket was single-use, so whoever can read an answer now is the client that it names.
    handshake.publishTerms(client);
    handshake.engine().allowEarlyWrites();
    return readsEarlyRecords() ? new ExpectEndOfEarlyData(keys, finished) : finished;
  }

  private boolean readsEarlyRecords() {
    return handshake.engine().earlyData() == EarlyDataStatus.ACCEPTED
        && handshake.records().isPresent();
  }

  /**
   * Completes the key exchange, sends the ServerHello, and moves to the handshake keys.
   *
   * @param earlyFlight the messages after the client's hello that were read and accepted
   */
  public HandshakeKeys sendServerHello(
      @Nullable EarlySecret early, Extensions leading, Message... earlyFlight) throws TlsException {
    Extensions.Builder extensions = leading.toBuilder();
    Secret shared = null;
    if (clientShare != null) {
      Encapsulation answer = handshake.answer(clientShare.exchange(), clientShare.share());
      extensions.put(
          ExtensionType.KEY_SHARE,
          new KeyShareEntry(clientShare.exchange().group().code(), answer.ciphertext())::write);
      shared = answer.secret();
    }
    extensions.put(
        ExtensionType.SUPPORTED_VERSIONS, out -> out.u16(ProtocolVersion.TLS_1_3.code()));
    byte[] random = handshake.settings().randomBytes(ClientHello.RANDOM_LENGTH);
    sendHello(
        ServerHello.of(
            random,
            context.request().hello().sessionId(),
            handshake.terms().suite().id(),
            extensions.build()),
        earlyFlight);

    HandshakeKeys keys = HandshakeKeys.afterHello(handshake, early, shared);
    handshake.writeWith(keys.own());
    if (!readsEarlyRecords()) {
      handshake.readWith(keys.peer());
      if (earlyFlight.length == 0) {
        skipEarlyRecords();
      }
    }
    return keys;
  }

  /** Sends a ServerHello or a HelloRetryRequest, and returns it as it was sent. */
  Message sendHello(ServerHello hello, Message... earlyFlight) {
    // The client checks the confirmation before it knows whether its early flight counts.
    ServerHello confirmed =
        context.opener().confirm(hello, handshake.transcript(), handshake.terms().suite());
    Arrays.stream(earlyFlight).forEach(handshake.transcript()::add);
    Message sent = handshake.send(confirmed.message());
    boolean compatible =
        hello.sessionId().length > 0 || handshake.settings().middleboxCompatibility();
    if (compatible && !handshake.terms().retried) { // RFC 8446 appendix D.4
      handshake.records().ifPresent(records -> records.writer().queueChangeCipherSpec());
    }
    return sent;
  }

  /** RFC 8446 section 4.2.10. */
  void skipEarlyRecords() {
    ClientHello hello = context.request().hello();
    long earlyData =
        hello.extensions().has(ExtensionType.EARLY_DATA)
            ? context.settings().maxSkippedEarlyData()
            : 0;
    long budget = earlyData + context.settings().authenticationSeam().earlyRecordBudget(hello);
    if (budget > 0) {
      handshake.records().ifPresent(records -> records.reader().skipEarlyData(budget));
    }
  }

  /**
   * Sends EncryptedExtensions. {@code credential} is what the Certificate will hold, if one
   * follows.
   */
  public void sendEncryptedExtensions(@Nullable Credential credential) throws TlsException {
    Extensions.Builder answers = context.answers(credential);
    handshake
        .quic()
        .ifPresent(
            quic ->
                answers.put(ExtensionType.QUIC_TRANSPORT_PARAMETERS, quic.transportParameters()));
    if (handshake.engine().earlyData() == EarlyDataStatus.ACCEPTED) {
      answers.flag(ExtensionType.EARLY_DATA);
    }
    context.opener().addEncryptedExtensions(answers);
    handshake.send(Message.of(MessageType.ENCRYPTED_EXTENSIONS, answers.build()::write));
  }

  /**
   * Sends a CertificateRequest if the config checks clients, and returns its extensions.
   *
   * @param chainSchemes the schemes for certificates, if they are not {@code schemes}
   */
  public Optional<Extensions> requestCertificate(CodeList schemes, CodeList chainSchemes) {
    if (!context.asksForCertificate()) {
      return Optional.empty();
    }
    Settings settings = handshake.settings();
    Extensions.Builder extensions =
        new Extensions.Builder()
            .put(ExtensionType.SIGNATURE_ALGORITHMS, ExtensionBodies.longCodeList(schemes));
    if (!chainSchemes.isEmpty()) {
      extensions.put(
          ExtensionType.SIGNATURE_ALGORITHMS_CERT, ExtensionBodies.longCodeList(chainSchemes));
    }
    List<X500Principal> authorities = settings.authorities();
    if (!authorities.isEmpty()) {
      extensions.put(
          ExtensionType.CERTIFICATE_AUTHORITIES, ExtensionBodies.authorities(authorities));
    }
    CertificateExchange.offerCompression(settings, extensions);
    settings.drawGrease().addExtension(extensions);
    Extensions request = extensions.build();
    handshake.send(Message.of(MessageType.CERTIFICATE_REQUEST, out -> request.write(out.u8(0))));
    return Optional.of(request);
  }

  ApplicationKeys sendFinished(HandshakeKeys keys) {
    keys.sendFinished();
    ApplicationKeys application = ApplicationKeys.derive(handshake, keys.stage().next());
    handshake.writeWith(application.own());
    handshake.publishTerms();
    return application;
  }

  /** RFC 8446 section 4.5. */
  private record ExpectEndOfEarlyData(HandshakeKeys keys, State next) implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      keys.handshake().accept(message, MessageType.END_OF_EARLY_DATA).end();
      keys.handshake().readWith(keys.peer());
      return next;
    }
  }

  State expectFinished(HandshakeKeys keys, ApplicationKeys application, PeerProof client) {
    return new ExpectFinished(this, keys, application, client);
  }

  private record ExpectFinished(
      ServerFlow flow, HandshakeKeys keys, ApplicationKeys application, PeerProof client)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      FinishedProof finished = keys.checkFinished(message);
      flow.handshake.readWith(application.peer());
      return flow.establish(client, finished, application);
    }
  }

  /** Ends a handshake whose last message is in the transcript and whose keys are installed. */
  public Established establish(
      PeerProof proven, FinishedProof finished, ApplicationKeys application) throws TlsException {
    PeerProof client = proven.withData(handshake, context.settings().resumption().data());
    TicketIssuer.issue(context, client.provenance(), application.stage());
    return new Established(
        handshake,
        client,
        finished,
        application.exporter(handshake.engine()),
        new KeyUpdates(handshake.engine()));
  }
}
