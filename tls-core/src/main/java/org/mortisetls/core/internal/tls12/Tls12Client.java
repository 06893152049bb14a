package org.mortisetls.core.internal.tls12;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.internal.client.ClientContext;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.CertificateWishes;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.handshake.TrustedPeer;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.internal.wire.WireReader;
import org.mortisetls.core.trust.Credential;

/** The TLS 1.2 client from the ServerHello on, in wire order (RFC 5246 section 7.3). */
public final class Tls12Client {
  /** How long a session is kept if the server gives no hint (RFC 5246 appendix F.1.4). */
  private static final Duration DEFAULT_LIFETIME = Duration.ofDays(1);

  private final ClientContext context;
  private final Handshake handshake;
  private final ServerHello hello;
  private final boolean extended;

  private Tls12Client(ClientContext context, ServerHello hello, boolean extended) {
    this.context = context;
    this.handshake = context.handshake();
    this.hello = hello;
    this.extended = extended;
  }

  public static State start(ClientContext context, ServerHello hello) throws TlsException {
    Extensions answers = hello.extensions();
    context.handshake().records().orElseThrow().reader().fixVersion();
    // What the hello holds for TLS 1.3 asks nothing of this server (RFC 5246 section 7.4.1.4).
    CodeList known = ExtensionType.IN_TLS12_SERVER_HELLO;
    answers.checkAnswers(
        type -> known.contains(type) && context.hello().extensions().has(type), known);
    context.readAnswers(answers);
    answers.flag(ExtensionType.SESSION_TICKET);
    answers.flag(ExtensionType.STATUS_REQUEST);
    if (!RenegotiationRefusal.checkInfo(answers)
        && !context.settings().common().allows(LegacyTls12.NO_RENEGOTIATION_INFO)) {
      // RFC 9325 section 3.5: such a server may take our handshake for an attacker's renegotiation.
      throw new TlsException(
          Incompatibility.RENEGOTIATION_INFO_REQUIRED, "the server does not implement RFC 5746");
    }
    Tls12Messages.checkPointFormats(answers);
    if (hello.sessionId().length > 0
        && Arrays.equals(hello.sessionId(), context.hello().sessionId())) {
      return new Tls12Client(context, hello, answers.flag(ExtensionType.EXTENDED_MASTER_SECRET))
          .resume();
    }
    return new ExpectCertificate(
        new Tls12Client(context, hello, MasterSecret.isExtended(context.handshake(), answers)));
  }

  private State resume() throws TlsException {
    Session session =
        context
            .olderSession()
            .orElseThrow(
                () ->
                    new TlsException(
                        Misbehavior.SESSION_ID_MISMATCH,
                        "the server resumes a session that we did not offer"));
    if (session.suite() != hello.suite()) { // RFC 5246 section 7.4.1.3
      throw new TlsException(Misbehavior.SESSION_MISMATCH, "the suite");
    }
    if (extended == session.isLegacy()) { // RFC 7627 section 5.3
      throw new TlsException(
          extended
              ? Misbehavior.EXTENDED_MASTER_SECRET_ADDED
              : Misbehavior.EXTENDED_MASTER_SECRET_DROPPED);
    }
    PeerProof server = PeerProof.byResumption(handshake, session);
    MasterSecret master = new MasterSecret(handshake, session.secret(), hello.random(), extended);
    return expectTicket(
        ticket ->
            master.expectFinished(
                finished -> {
                  master.sendFinished();
                  if (ticket.bytes().length > 0) {
                    keep(master, server, ticket);
                  } else {
                    context.sessions().keep(session);
                  }
                  return establish(master, server, finished);
                }));
  }

  private record ExpectCertificate(Tls12Client client) implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Credential credential =
          Tls12Messages.receiveCertificate(client.handshake, message)
              .orElseThrow(() -> new TlsException(Misbehavior.EMPTY_CERTIFICATE));
      CipherSuite suite = client.handshake.terms().suite().id();
      KeyAlgorithm key = credential.publicKey().algorithm();
      if (Tls12Messages.kindOf(key) != suite.serverKey()) { // RFC 5246 section 7.4.2
        throw new TlsException(
            Misbehavior.WRONG_KEY_FOR_SUITE, credential.publicKey() + " with " + suite);
      }
      if (!Tls12Messages.isOnListedCurve(
          key, CodeList.of(client.handshake.settings().groupIds()))) {
        throw new TlsException(Misbehavior.UNOFFERED_GROUP, "the server's key is on " + key);
      }
      Extensions answers = client.hello.extensions();
      Credential stamped =
          answers
              .parse(ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP, ExtensionBodies::readSctList)
              .map(credential::withSctList)
              .orElse(credential);
      return new ExpectKeyExchange(client, stamped, answers.has(ExtensionType.STATUS_REQUEST));
    }
  }

  /** The server may leave out a CertificateStatus that it announced (RFC 6066 section 8). */
  private record ExpectKeyExchange(Tls12Client client, Credential credential, boolean statusMayCome)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Handshake handshake = client.handshake;
      if (statusMayCome && message.is(MessageType.CERTIFICATE_STATUS)) {
        byte[] response =
            handshake
                .accept(message, MessageType.CERTIFICATE_STATUS)
                .whole(ExtensionBodies::readCertificateStatus);
        return new ExpectKeyExchange(client, credential.withOcspResponse(response), false);
      }
      WireReader in = handshake.accept(message, MessageType.SERVER_KEY_EXCHANGE);
      if (in.u8() != Tls12Messages.NAMED_CURVE) { // RFC 8422 section 5.4
        throw new TlsException(Misbehavior.UNOFFERED_GROUP, "explicit curve parameters");
      }
      int group = in.u16();
      byte[] share = in.vector8().nonEmpty().rest();
      DigitallySigned signed = in.whole(DigitallySigned::read);
      KeyExchange exchange =
          handshake
              .settings()
              .group(group)
              .filter(ours -> ours.group().usableIn(ProtocolVersion.TLS_1_2))
              .orElseThrow(
                  () -> new TlsException(Misbehavior.UNOFFERED_GROUP, CodeList.hex(group)));
      byte[] content =
          Tls12Messages.signedParameters(
              handshake, client.hello.random(), Tls12Messages.keyExchangeParameters(group, share));
      return TrustedPeer.verifySigner(
          handshake,
          credential,
          peer ->
              new ExpectHelloDone(
                  client,
                  PeerProof.bySignature(handshake, peer, signed, content),
                  handshake.answer(exchange, share),
                  null));
    }
  }

  /** A CertificateRequest (RFC 5246 section 7.4.4). */
  private record Request(CodeList keyKinds, CertificateWishes wishes) {
    static Request read(WireReader in) throws TlsException {
      CodeList kinds = ExtensionBodies.readByteList(in);
      CodeList schemes = ExtensionBodies.readLongCodeList(in);
      return new Request(
          kinds,
          new CertificateWishes(
              schemes,
              schemes,
              ExtensionBodies.readAuthorities(in.vector16()),
              CodeList.EMPTY,
              false,
              false));
    }

    IdentityChoice.SchemeFinder finder(Settings settings) {
      IdentityChoice.SchemeFinder signing =
          IdentityChoice.signing(settings, ProtocolVersion.TLS_1_2, wishes);
      return identity -> {
        boolean rsa = Tls12Messages.kindOf(identity.key().algorithm()) == CipherSuite.ServerKey.RSA;
        return keyKinds.contains(rsa ? Tls12Messages.RSA_SIGN : Tls12Messages.ECDSA_SIGN)
            ? signing.schemeFor(identity)
            : Optional.empty();
      };
    }
  }

  private record ExpectHelloDone(
      Tls12Client client, PeerProof server, Encapsulation exchange, @Nullable Request request)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Handshake handshake = client.handshake;
      if (request == null && message.is(MessageType.CERTIFICATE_REQUEST)) {
        return new ExpectHelloDone(
            client,
            server,
            exchange,
            handshake.accept(message, MessageType.CERTIFICATE_REQUEST).whole(Request::read));
      }
      handshake.accept(message, MessageType.SERVER_HELLO_DONE).end();
      handshake.engine().requireMessageBoundary();
      Optional<IdentityChoice> signer = Optional.empty();
      if (request != null) {
        signer =
            client.context.chooseIdentity(request.wishes(), request.finder(handshake.settings()));
        Tls12Messages.sendCertificate(
            handshake, signer.map(IdentityChoice::credential).orElse(null));
      }
      handshake.send(
          Message.of(MessageType.CLIENT_KEY_EXCHANGE, out -> out.opaque8(exchange.ciphertext())));
      MasterSecret master =
          MasterSecret.compute(
              handshake, exchange.secret(), client.hello.random(), client.extended);
      if (signer.isEmpty()) {
        return client.finish(master, server);
      }
      return CertificateVerify.send(handshake, signer.get(), sent -> client.finish(master, server));
    }
  }

  private State finish(MasterSecret master, PeerProof server) throws TlsException {
    master.sendFinished();
    return expectTicket(
        ticket ->
            master.expectFinished(
                finished -> {
                  context.refuseCover();
                  keep(master, server, ticket);
                  return establish(master, server, finished);
                }));
  }

  /** A NewSessionTicket (RFC 5077 section 3.3). Its bytes are empty if there is no ticket. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Ticket(long lifetimeHint, byte[] bytes) {}

  private State expectTicket(State.Next<Ticket> next) throws TlsException {
    return hello.extensions().has(ExtensionType.SESSION_TICKET)
        ? new ExpectTicket(handshake, next)
        : next.with(new Ticket(0, new byte[0]));
  }

  private record ExpectTicket(Handshake handshake, State.Next<Ticket> next)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      return next.with(
          handshake
              .accept(message, MessageType.NEW_SESSION_TICKET)
              .whole(in -> new Ticket(in.u32(), in.opaque16())));
    }
  }

  private State establish(MasterSecret master, PeerProof server, FinishedProof finished) {
    handshake.engine().evictOnFatalAlert(context.sessions()::evict);
    return master.establish(server, finished);
  }

  private void keep(MasterSecret master, PeerProof server, Ticket ticket) {
    if (handshake.settings().resumes(extended)
        && (ticket.bytes().length > 0 || hello.sessionId().length > 0)) {
      Duration lifetime =
          ticket.lifetimeHint() == 0 ? DEFAULT_LIFETIME : Duration.ofSeconds(ticket.lifetimeHint());
      context
          .sessions()
          .keep(
              handshake.terms().suite(),
              master.secret(),
              !extended,
              lifetime,
              server.provenance(),
              new Session.Handle(ticket.bytes(), hello.sessionId(), 0),
              Session.EarlyTerms.NONE);
    }
  }
}
