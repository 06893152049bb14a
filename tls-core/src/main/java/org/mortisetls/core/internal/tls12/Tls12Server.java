package org.mortisetls.core.internal.tls12;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;

import java.util.List;
import java.util.Optional;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.CertificateWishes;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.handshake.TrustedPeer;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.server.ServerContext;
import org.mortisetls.core.internal.server.ServerIdentities;
import org.mortisetls.core.internal.server.ServerSessions;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;

/** The TLS 1.2 server from the ClientHello on, in wire order (RFC 5246 section 7.3). */
public final class Tls12Server {
  /** TLS_EMPTY_RENEGOTIATION_INFO_SCSV (RFC 5746 section 3.3). */
  private static final int RENEGOTIATION_SIGNAL = 0x00ff;

  private final ServerContext context;
  private final Handshake handshake;
  private final ClientHello clientHello;
  private final ServerSessions sessions;

  private Tls12Server(ServerContext context) {
    this.context = context;
    this.handshake = context.handshake();
    this.clientHello = context.request().hello();
    this.sessions = context.sessions();
  }

  public static State start(ServerContext context) throws TlsException {
    return new Tls12Server(context).lookUpSession();
  }

  private State lookUpSession() throws TlsException {
    if (!clientHello.compression().contains(0)) { // RFC 5246 section 7.4.1.2
      throw new TlsException(Misbehavior.WRONG_COMPRESSION);
    }
    Tls12Messages.checkPointFormats(clientHello.extensions());
    handshake.records().orElseThrow().reader().fixVersion();
    context.selectProtocol();
    byte[] ticket = clientHello.extensions().body(ExtensionType.SESSION_TICKET).orElse(new byte[0]);
    if (ticket.length > 0 && sessions.hasKeys()) { // RFC 5077 section 3.4: the id is not looked up.
      return answer(sessions.open(ticket), false);
    }
    return sessions.take(clientHello.sessionId(), stored -> answer(stored, true));
  }

  private State answer(Optional<Session> found, boolean fromStore) throws TlsException {
    List<Suite> suites = context.commonSuites(TLS_1_2);
    found.ifPresent(session -> handshake.own(session.secret()));
    Optional<Suite> resumable =
        suites.stream()
            .filter(
                suite ->
                    found.isPresent()
                        && suite.id().code() == found.get().suite()
                        && mayResume(found.get()))
            .findFirst();
    return resumable.isPresent()
        ? resume(found.orElseThrow(), resumable.get(), fromStore)
        : negotiate(suites);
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

  private State resume(Session session, Suite suite, boolean fromStore) throws TlsException {
    boolean extended = !session.isLegacy();
    if (extended
        && !clientHello
            .extensions()
            .flag(ExtensionType.EXTENDED_MASTER_SECRET)) { // RFC 7627 section 5.3
      throw new TlsException(Misbehavior.EXTENDED_MASTER_SECRET_DROPPED);
    }
    handshake.select(suite);
    PeerProof client = PeerProof.byResumption(handshake, session);
    Extensions.Builder answers = context.answers(null);
    if (extended) {
      answers.flag(ExtensionType.EXTENDED_MASTER_SECRET);
    }
    ServerHello hello = sendServerHello(clientHello.sessionId(), answers);
    MasterSecret master = new MasterSecret(handshake, session.secret(), hello.random(), extended);
    master.sendFinished();
    return master.expectFinished(
        finished -> {
          if (fromStore) { // A TLS 1.2 session serves many connections, but not after a failed one.
            store(hello.sessionId(), session);
          }
          return master.establish(client, finished);
        });
  }

  private void store(byte[] id, Session session) {
    sessions.put(id, session);
    handshake.engine().evictOnFatalAlert(sessions.eviction(id));
  }

  private State negotiate(List<Suite> suites) throws TlsException {
    boolean extended = MasterSecret.isExtended(handshake, clientHello.extensions());
    KeyExchange exchange = context.commonGroups(TLS_1_2).get(0);
    IdentityChoice signer = chooseSigner(suites);
    handshake.select(suiteFor(signer.identity(), suites).orElseThrow());
    handshake.terms().group = exchange.group();

    Credential credential = signer.credential();
    CertificateWishes wishes = context.request().wishes();
    Optional<byte[]> ocspResponse = credential.ocspResponse().filter(response -> wishes.ocsp());
    Extensions.Builder answers = context.answers(credential);
    ocspResponse.ifPresent(response -> answers.flag(ExtensionType.STATUS_REQUEST));
    credential
        .sctList()
        .filter(list -> wishes.sct())
        .ifPresent(list -> answers.put(ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP, list));
    boolean resumable = handshake.settings().resumes(extended);
    boolean ticket =
        resumable
            && sessions.hasKeys()
            && clientHello.extensions().has(ExtensionType.SESSION_TICKET);
    if (ticket) {
      answers.flag(ExtensionType.SESSION_TICKET);
    }
    if (extended) {
      answers.flag(ExtensionType.EXTENDED_MASTER_SECRET);
    }
    boolean stored = resumable && !ticket && sessions.hasStore();
    ServerHello hello =
        sendServerHello(
            handshake.settings().randomBytes(stored ? ServerSessions.ID_LENGTH : 0), answers);
    Tls12Messages.sendCertificate(handshake, credential);
    ocspResponse.ifPresent(
        response ->
            handshake.send(
                Message.of(
                    MessageType.CERTIFICATE_STATUS, ExtensionBodies.certificateStatus(response))));
    return sendKeyExchange(hello, exchange, signer);
  }

  private IdentityChoice chooseSigner(List<Suite> suites) throws TlsException {
    ServerIdentities identities = context.identities();
    IdentityChoice.SchemeFinder signing = identities.signing();
    return identities.chooseIdentity(
        identities.candidates(),
        identity ->
            suiteFor(identity, suites)
                .filter(
                    suite ->
                        Tls12Messages.isOnListedCurve(
                            identity.key().algorithm(), context.request().groupCodes()))
                .flatMap(suite -> signing.schemeFor(identity)));
  }

  private static Optional<Suite> suiteFor(Identity identity, List<Suite> suites) {
    return suites.stream()
        .filter(suite -> suite.id().serverKey() == Tls12Messages.kindOf(identity.key().algorithm()))
        .findFirst();
  }

  private ServerHello sendServerHello(byte[] sessionId, Extensions.Builder answers)
      throws TlsException {
    if (RenegotiationRefusal.checkInfo(clientHello.extensions())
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
            handshake.terms().suite().id(),
            answers.build());
    if (handshake.speaks(ProtocolVersion.TLS_1_3)) { // RFC 8446 section 4.1.3
      hello = hello.withDowngradeSignal();
    }
    handshake.send(hello.message());
    return hello;
  }

  private State sendKeyExchange(ServerHello hello, KeyExchange exchange, IdentityChoice signer) {
    KeyShare share = handshake.offer(exchange);
    byte[] parameters =
        Tls12Messages.keyExchangeParameters(exchange.group().code(), share.publicShare());
    return signer.sign(
        handshake,
        Tls12Messages.signedParameters(handshake, hello.random(), parameters),
        signed -> {
          handshake.send(
              Message.of(
                  MessageType.SERVER_KEY_EXCHANGE, out -> signed.write(out.bytes(parameters))));
          if (context.asksForCertificate()) {
            sendCertificateRequest();
          }
          handshake.send(Message.empty(MessageType.SERVER_HELLO_DONE));
          State.Next<Optional<TrustedPeer>> next =
              client -> new ExpectKeyExchange(this, hello, share, client);
          return context.asksForCertificate()
              ? new ExpectCertificate(context, next)
              : next.with(Optional.empty());
        });
  }

  /** RFC 5246 section 7.4.4. */
  private void sendCertificateRequest() {
    Settings settings = handshake.settings();
    CodeList schemes =
        CodeList.of(
            settings.schemes().stream().filter(scheme -> scheme.usableIn(TLS_1_2)).toList());
    handshake.send(
        Message.of(
            MessageType.CERTIFICATE_REQUEST,
            ExtensionBodies.byteList(CodeList.of(Tls12Messages.RSA_SIGN, Tls12Messages.ECDSA_SIGN))
                .andThen(ExtensionBodies.longCodeList(schemes))
                .andThen(ExtensionBodies.authorities(settings.authorities()))));
  }

  private record ExpectCertificate(ServerContext context, State.Next<Optional<TrustedPeer>> next)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Optional<Credential> credential =
          Tls12Messages.receiveCertificate(context.handshake(), message);
      return credential.isEmpty()
          ? next.with(Optional.empty())
          : TrustedPeer.verifySigner(
              context.handshake(), credential.get(), peer -> next.with(Optional.of(peer)));
    }
  }

  private record ExpectKeyExchange(
      Tls12Server server, ServerHello hello, KeyShare share, Optional<TrustedPeer> client)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      Handshake handshake = server.handshake;
      byte[] peerShare =
          handshake
              .accept(message, MessageType.CLIENT_KEY_EXCHANGE)
              .whole(in -> in.vector8().nonEmpty().rest());
      boolean extended = hello.extensions().has(ExtensionType.EXTENDED_MASTER_SECRET);
      MasterSecret master =
          MasterSecret.compute(
              handshake, handshake.complete(share, peerShare), hello.random(), extended);
      State.Next<PeerProof> next =
          proof -> master.expectFinished(finished -> server.finish(hello, master, proof, finished));
      return client.isEmpty()
          ? next.with(server.context.anonymousClient())
          : CertificateVerify.expect(handshake, client.get(), next);
    }
  }

  private State finish(
      ServerHello hello, MasterSecret master, PeerProof proven, FinishedProof finished)
      throws TlsException {
    PeerProof client = proven.withData(handshake, context.settings().resumption().data());
    Session session =
        sessions
            .create(
                handshake.terms().suite(),
                master.secret(),
                client.provenance(),
                Session.EarlyTerms.NONE)
            .withLegacy(!master.isExtended());
    if (hello.extensions().has(ExtensionType.SESSION_TICKET)) { // RFC 5077 section 3.3
      byte[] ticket = sessions.seal(session).orElse(new byte[0]);
      handshake.send(
          Message.of(
              MessageType.NEW_SESSION_TICKET,
              out -> out.u32(session.lifetimeSeconds()).opaque16(ticket)));
    } else if (hello.sessionId().length > 0) {
      store(hello.sessionId(), session);
    }
    master.sendFinished();
    return master.establish(client, finished);
  }
}
