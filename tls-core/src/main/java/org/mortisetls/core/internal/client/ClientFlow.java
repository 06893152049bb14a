package org.mortisetls.core.internal.client;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.CertificateWishes;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.HandshakeKeys;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.session.Psk;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.internal.wire.WireReader;
import org.mortisetls.core.session.PskMode;

/** A TLS 1.3 client from the ServerHello to the end of its own flight, in wire order. */
public record ClientFlow(ClientContext context, HandshakeKeys keys) {
  public Handshake handshake() {
    return context.handshake();
  }

  static State start(ClientContext context, KeyShares shares, ServerHello hello, Message message)
      throws TlsException {
    Handshake handshake = context.handshake();
    context.checkAnswers(
        hello.extensions(),
        ExtensionType.IN_SERVER_HELLO.followedBy(context.authentication().serverHelloTypes()));
    Psk psk = selectedPsk(context, hello);
    Secret shared = sharedSecret(context, shares, hello, psk);
    EarlySecret early =
        psk == null
            ? context.authentication().earlySecret(hello)
            : new EarlySecret(handshake.terms().suite(), psk.key());
    handshake.transcript().add(message);

    ClientFlow flow = new ClientFlow(context, HandshakeKeys.afterHello(handshake, early, shared));
    handshake.readWith(flow.keys.peer());
    context.sendCompatibilityRecord();
    if (handshake.engine().earlyData() != EarlyDataStatus.OFFERED || handshake.quic().isPresent()) {
      handshake.writeWith(flow.keys.own());
    }
    return new ExpectEncryptedExtensions(flow, psk);
  }

  /** RFC 8446 section 4.2.11. */
  private static @Nullable Psk selectedPsk(ClientContext context, ServerHello hello)
      throws TlsException {
    Optional<Integer> index =
        hello.extensions().parse(ExtensionType.PRE_SHARED_KEY, WireReader::u16);
    List<Psk> offered = context.offer().psks();
    if (index.isEmpty()) {
      if (context.settings().common().verifier() == null) {
        throw new TlsException(Incompatibility.NO_COMMON_PSK, "the server selected none");
      }
      return null;
    }
    if (index.get() >= offered.size()
        || !offered.get(index.get()).fits(context.handshake().terms().suite())) {
      throw new TlsException(Misbehavior.UNOFFERED_PSK, "number " + index.get());
    }
    return offered.get(index.get());
  }

  /** RFC 8446 sections 4.2.9 and 4.2.11. */
  private static @Nullable Secret sharedSecret(
      ClientContext context, KeyShares shares, ServerHello hello, @Nullable Psk psk)
      throws TlsException {
    List<PskMode> modes = context.settings().common().pskModes();
    Optional<KeyShareEntry> answer =
        hello.extensions().parse(ExtensionType.KEY_SHARE, KeyShareEntry::read);
    if (answer.isPresent()) {
      if (psk != null && !modes.contains(PskMode.WITH_KEY_EXCHANGE)) {
        throw new TlsException(Misbehavior.UNOFFERED_PSK, "with a key exchange");
      }
      return shares.complete(context.handshake(), answer.get());
    }
    if (psk == null) {
      throw Extensions.missing(ExtensionType.KEY_SHARE);
    }
    if (!modes.contains(PskMode.PSK_ONLY)) {
      throw new TlsException(
          Misbehavior.KEY_SHARE_REQUIRED,
          "the pre-shared key was offered with a key exchange only");
    }
    return null;
  }

  /** RFC 8446 section 4.3.1. */
  private record ExpectEncryptedExtensions(ClientFlow flow, @Nullable Psk psk)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      ClientContext context = flow.context;
      Handshake handshake = flow.handshake();
      Extensions answers =
          handshake.accept(message, MessageType.ENCRYPTED_EXTENSIONS).whole(Extensions::read);
      context.checkAnswers(
          answers,
          ExtensionType.IN_ENCRYPTED_EXTENSIONS.followedBy(context.carrier().answerTypes()));
      context.readAnswers(answers);
      if (handshake.records().isPresent()) { // RFC 8449 section 4: the server knew our limit.
        handshake.records().get().reader().checkEarlierRecords();
      }
      context.carrier().readEncryptedExtensions(answers);
      if (handshake.quic().isPresent()) { // RFC 9001 sections 8.1 and 8.2
        handshake
            .engine()
            .peerTransportParameters(
                answers.require(ExtensionType.QUIC_TRANSPORT_PARAMETERS, WireReader::rest));
        // A cover handshake ends in an error anyway, and must first get its retry configs.
        if (handshake.terms().protocol == null
            && !handshake.settings().protocols().isEmpty()
            && !context.offer().isCover()) {
          throw new TlsException(Incompatibility.NO_COMMON_PROTOCOL, "QUIC needs one");
        }
      }
      settleEarlyData(answers.flag(ExtensionType.EARLY_DATA));
      return psk == null
          ? context.authentication().authenticate(flow)
          : flow.expectFinished(PeerProof.byPsk(handshake, psk), null);
    }

    /** RFC 8446 section 4.2.10. */
    private void settleEarlyData(boolean accepted) throws TlsException {
      Handshake handshake = flow.handshake();
      if (accepted) {
        Session session = psk == null ? null : psk.session(); // Only our first PSK is a session.
        if (session == null
            || session.suite() != handshake.terms().suite().id().code()
            || !session
                .early()
                .protocol()
                .equals(Objects.toString(handshake.terms().protocol, ""))) {
          throw new TlsException(Misbehavior.EARLY_DATA_MISMATCH);
        }
        handshake.engine().earlyData(EarlyDataStatus.ACCEPTED);
      } else if (handshake.engine().earlyData() == EarlyDataStatus.OFFERED) {
        handshake.engine().earlyData(EarlyDataStatus.REJECTED);
        if (handshake.quic().isEmpty()) {
          handshake.writeWith(flow.keys.own());
        }
      }
    }
  }

  /**
   * After a cover handshake, records need the keys for their alert. QUIC could send data with them.
   */
  private boolean installsApplicationKeys() {
    return !context.offer().isCover() || handshake().quic().isEmpty();
  }

  State expectFinished(PeerProof server, @Nullable CertificateWishes request) {
    return new ExpectFinished(this, server, request);
  }

  private record ExpectFinished(
      ClientFlow flow, PeerProof server, @Nullable CertificateWishes request)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Handshake handshake = flow.handshake();
      FinishedProof finished = flow.keys.checkFinished(message);
      ApplicationKeys application = ApplicationKeys.derive(handshake, flow.keys.stage().next());
      if (handshake.quic().isEmpty()) {
        handshake.readWith(application.peer());
      }
      endEarlyData();
      Optional<IdentityChoice> signer = Optional.empty();
      if (request != null) {
        signer =
            flow.context.chooseIdentity(
                request,
                IdentityChoice.signing(handshake.settings(), ProtocolVersion.TLS_1_3, request));
        CertificateExchange.send(
            handshake, signer.map(IdentityChoice::credential).orElse(null), request);
      }
      return signer.isEmpty()
          ? finish(finished, application)
          : CertificateVerify.send(
              handshake, signer.get(), signed -> finish(finished, application));
    }

    /** RFC 8446 section 4.5; QUIC has no such message (RFC 9001 section 8.3). */
    private void endEarlyData() {
      Handshake handshake = flow.handshake();
      if (handshake.engine().earlyData() == EarlyDataStatus.ACCEPTED) {
        handshake
            .records()
            .ifPresent(
                records -> {
                  records.writer().allowEarlyData(0);
                  handshake.send(Message.empty(MessageType.END_OF_EARLY_DATA));
                  handshake.writeWith(flow.keys.own());
                });
      }
    }

    private State finish(FinishedProof finished, ApplicationKeys application) throws TlsException {
      flow.keys.sendFinished();
      if (flow.installsApplicationKeys()) {
        if (flow.handshake().quic().isPresent()) { // Not before our Finished: RFC 9001 section 5.7.
          flow.handshake().readWith(application.peer());
        }
        flow.handshake().writeWith(application.own());
      }
      return flow.establish(server, finished, application);
    }
  }

  /** Ends a handshake whose last message is in the transcript and whose keys are installed. */
  public Established establish(
      PeerProof server, FinishedProof finished, ApplicationKeys application) throws TlsException {
    context.refuseCover();
    TicketReceiver tickets = new TicketReceiver(context, server.provenance(), application.stage());
    return new Established(
        handshake(), server, finished, application.exporter(handshake().engine()), tickets);
  }
}
