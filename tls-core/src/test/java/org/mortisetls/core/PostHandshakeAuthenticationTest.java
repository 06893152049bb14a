package org.mortisetls.core;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.handshake.CertificateCompression;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.testing.Intercept;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.PeerVerifier;

/** RFC 8446 section 4.6.2. */
class PostHandshakeAuthenticationTest {
  private static final ExternalPsk PSK = ExternalPsk.of(new byte[] {1}, Secret.wrap(new byte[32]));

  private static ClientConfig.Builder willing() {
    return client().identity(Peers.CLIENT).enablePostHandshakeAuthentication();
  }

  private static ServerConfig.Builder asking() {
    return server().postHandshakeClientCertificate(Peers.ROOTS);
  }

  private static CompletableFuture<PostHandshakeAuthentication> ask(Link link) throws TlsException {
    return ((ServerConnection) link.server.connection)
        .requestClientCertificate()
        .toCompletableFuture();
  }

  @Test
  void theServerLearnsFromWhichByteTheClientIsKnown() throws TlsException {
    Link link = Link.of(willing(), asking()).connect();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    link.client.connection.updateKeys();
    link.assertDelivers(link.client, new byte[10]);
    assertFalse(answer.isDone());
    link.connect();
    assertEquals(Optional.of(Peers.CLIENT.credential()), answer.getNow(null).peerCredential());
    assertEquals(14, answer.getNow(null).dataOffset());
    assertEquals(Optional.empty(), link.serverInfo().peerCredential());
    answer = ask(link);
    link.pump();
    assertEquals(18, answer.getNow(null).dataOffset());
    assertSame(
        answer.getNow(null),
        ((ServerConnection) link.server.connection).postHandshakeAuthentication().orElseThrow());
    assertEquals(2, ((ClientConnection) link.client.connection).answeredCertificateRequests());
  }

  @Test
  void aClientWithoutAnIdentityDeclines() throws TlsException {
    Link link = Link.of(client().enablePostHandshakeAuthentication(), asking()).connect();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    link.connect();
    assertEquals(Optional.empty(), answer.getNow(null).peerCredential());
  }

  @Test
  void itWorksAfterARetryAndAResumptionAndChangesNoSession() throws TlsException {
    ClientConfig client =
        willing().keyShares().certificateCompression(CertificateCompression.zlib()).build();
    ServerConfig server = asking().certificateCompression(CertificateCompression.zlib()).build();
    for (boolean resumed : List.of(false, true)) {
      Link link = Link.of(client, server).connect();
      assertEquals(resumed, link.serverInfo().isResumed());
      assertEquals(Optional.empty(), link.serverInfo().peerCredential());
      CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
      link.pump();
      assertEquals(Peers.CA.certificate(), answer.getNow(null).verifiedPath().get(1));
    }
  }

  @Test
  void theVerifierAndTheKeyCanPauseAndLaterDataWaits() throws TlsException {
    CompletableFuture<Void> signed = new CompletableFuture<>();
    CompletableFuture<Void> verified = new CompletableFuture<>();
    SigningKey key = (SigningKey) Peers.CLIENT.key();
    SigningKey slowKey =
        Intercept.method(
            SigningKey.class,
            key,
            "sign",
            arguments ->
                (CompletionStage<byte[]>)
                    signed.thenCompose(
                        go -> key.sign((SignatureScheme) arguments[0], (byte[]) arguments[1])));
    Link link =
        Link.of(
                client()
                    .enablePostHandshakeAuthentication()
                    .identity(Identity.of(Peers.CLIENT.credential(), slowKey)),
                server()
                    .postHandshakeClientCertificate(
                        claim ->
                            verified.thenCombine(
                                ChainVerifier.of(Peers.ROOTS).verify(claim), (go, path) -> path)))
            .connect();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    link.pump();
    assertTrue(link.client.connection.pause().isPresent());
    link.client.connection.updateKeys(); // The Finished is then due under the new secret.
    link.assertDelivers(link.client, new byte[3]);
    signed.complete(null);
    link.pump();
    link.server.input(link.client.output(ByteBuffer.allocate(5)));
    assertTrue(link.server.connection.pause().isPresent());
    assertEquals(3, link.server.received.size());
    assertFalse(answer.isDone());
    verified.complete(null);
    link.pump();
    assertEquals(4 + 3, answer.getNow(null).dataOffset());
    assertEquals(3 + 5, link.server.received.size());
  }

  @Test
  void closingTheInputDuringAPauseLeavesTheOutputOpen() throws TlsException {
    CompletableFuture<List<X509Certificate>> verdict = new CompletableFuture<>();
    Link link =
        Link.of(willing(), server().postHandshakeClientCertificate(claim -> verdict)).connect();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    link.pump().server.connection.closeInput();
    verdict.complete(List.of());
    link.pump().assertDelivers(link.server, new byte[1]);
    assertEquals(Interruption.CLOSED_DURING_HANDSHAKE, failureOf(answer).reason());
  }

  @Test
  void oneRequestIsOpenAtATime() throws TlsException {
    Link link = Link.of(willing(), asking()).connect();
    CompletableFuture<PostHandshakeAuthentication> first = ask(link);
    link.client.input(link.server.output());
    CompletableFuture<PostHandshakeAuthentication> second = ask(link);
    assertFalse(link.server.connection.hasOutput());
    link.pump();
    assertSame(requireNonNull(first.getNow(null)), second.getNow(null));
  }

  @Test
  void theRequestFailsIfTheClientClosesFirst() throws TlsException {
    Link link = Link.of(willing(), asking()).connect();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    link.client.connection.closeOutput();
    link.pump();
    assertEquals(Interruption.CLOSED_DURING_HANDSHAKE, failureOf(answer).reason());
    assertEquals(Interruption.CLOSED_DURING_HANDSHAKE, failureOf(ask(link)).reason());
  }

  private static TlsException failureOf(CompletableFuture<PostHandshakeAuthentication> answer) {
    return assertInstanceOf(
        TlsException.class,
        assertThrows(CompletionException.class, () -> answer.getNow(null)).getCause());
  }

  private static void assertCannotAsk(
      String why, ClientConfig.Builder client, ServerConfig.Builder server) throws TlsException {
    ServerConnection connection =
        (ServerConnection) Link.of(client, server).connect().server.connection;
    assertFalse(connection.canRequestClientCertificate());
    String message =
        assertThrows(IllegalStateException.class, connection::requestClientCertificate)
            .getMessage();
    assertTrue(message.contains(why), message);
  }

  @Test
  void aServerAsksOnlyWhereItMay() throws TlsException {
    assertCannotAsk("did not offer", client(), asking());
    assertCannotAsk("the config has no", willing(), server());
    assertCannotAsk("TLS 1.3", willing(), asking().versions(TLS_1_2));
    assertCannotAsk(
        "HTTP/2", willing().applicationProtocols("h2"), asking().applicationProtocols("h2"));
    assertCannotAsk("external PSK", willing().externalPsk(PSK), asking().externalPsk(PSK));
    assertCannotAsk(
        "certificate type",
        willing(),
        server()
            .postHandshakeClientCertificate(
                PeerVerifier.pinnedRawKeys(List.of(Peers.CLIENT.credential().publicKey()))));
    assertFalse(asking().build().newConnection().canRequestClientCertificate());
  }

  /** The server sends requests behind its engine's back. */
  private static Link requested(int times, ClientConfig.Builder client, ServerConfig.Builder server)
      throws TlsException {
    Link link = Link.of(client, server).pump();
    for (int number = 0; number < times; number++) {
      link.server.connection.transport.send(request(number));
    }
    return link;
  }

  private static Message request(int context) {
    Extensions schemes =
        new Extensions.Builder()
            .put(
                ExtensionType.SIGNATURE_ALGORITHMS,
                ExtensionBodies.longCodeList(
                    CodeList.of(SignatureScheme.ECDSA_SECP256R1_SHA256.code())))
            .build();
    return Message.of(MessageType.CERTIFICATE_REQUEST, out -> schemes.write(out.u8(1).u8(context)));
  }

  @Test
  void aClientRefusesARequestThatTheServerMayNotSend() throws TlsException {
    for (Link link :
        List.of(
            requested(1, client().identity(Peers.CLIENT), server()),
            requested(1, willing().applicationProtocols("h2"), server().applicationProtocols("h2")),
            requested(1, willing().externalPsk(PSK), server().externalPsk(PSK)))) {
      link.assertClientRefuses(Misbehavior.UNEXPECTED_MESSAGE, Alert.UNEXPECTED_MESSAGE);
    }
    Link link =
        Link.of(
                willing(),
                asking()
                    .with(
                        Tamper.replace(
                            MessageType.CERTIFICATE_REQUEST, out -> out.u8(1).u8(1).u16(0))))
            .pump();
    var unused = ask(link);
    link.assertClientRefuses(Misbehavior.MISSING_EXTENSION, Alert.MISSING_EXTENSION);
  }

  @Test
  void aClientAnswersEightRequestsWithoutData() throws TlsException {
    Link eight = requested(8, willing(), server());
    eight.client.input(eight.server.output());
    assertEquals(Optional.empty(), eight.client.connection.failure());
    Link nine = requested(9, willing(), server());
    nine.client.input(nine.server.output());
    assertEquals(Misbehavior.TOO_MANY_CERTIFICATE_REQUESTS, nine.client.failure().reason());
  }

  @Test
  void dataRefillsTheBudgetUpToALimitForTheConnection() throws TlsException {
    Link link = Link.of(client().enablePostHandshakeAuthentication(), asking()).connect();
    for (int answered = 0; answered < 128; answered++) {
      CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
      link.connect();
      assertNotNull(answer.getNow(null));
    }
    var unused = ask(link);
    link.client.received.reset();
    link.assertClientRefuses(Misbehavior.TOO_MANY_CERTIFICATE_REQUESTS, Alert.UNEXPECTED_MESSAGE);
  }

  /** The client follows the rules until it is asked. */
  private static void assertAnswerRefused(MessageFilter fault, Reason reason, Alert alert)
      throws TlsException {
    AtomicBoolean asked = new AtomicBoolean();
    MessageFilter late = message -> asked.get() ? fault.apply(message) : List.of(message);
    Link link = Link.of(willing().with(late), asking()).pump();
    asked.set(true);
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    assertSame(link.assertServerRefuses(reason, alert), failureOf(answer));
  }

  @Test
  void aWrongProofIsRefused() throws TlsException {
    assertAnswerRefused(
        Tamper.flipLastBit(MessageType.CERTIFICATE_VERIFY),
        Misbehavior.WRONG_SIGNATURE,
        Alert.DECRYPT_ERROR);
    assertAnswerRefused(
        Tamper.flipLastBit(MessageType.FINISHED), Misbehavior.WRONG_FINISHED, Alert.DECRYPT_ERROR);
    assertAnswerRefused(
        Tamper.drop(MessageType.CERTIFICATE_VERIFY),
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE);
    assertAnswerRefused(
        Tamper.drop(MessageType.CERTIFICATE),
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE);
    assertAnswerRefused(
        Tamper.replace(MessageType.CERTIFICATE, out -> out.u8(0).u24(0)),
        Misbehavior.WRONG_REQUEST_CONTEXT,
        Alert.ILLEGAL_PARAMETER);
  }

  @Test
  void anAnswerServesOneRequestAlone() throws TlsException {
    List<Message> sent = new ArrayList<>();
    MessageFilter replay =
        Tamper.message(
            MessageType.CERTIFICATE_VERIFY,
            message -> {
              sent.add(message);
              return sent.get(0);
            });
    Link link = Link.of(willing().with(replay), asking()).pump();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(link);
    link.pump();
    assertTrue(answer.getNow(null).peerCredential().isPresent());
    answer = ask(link);
    assertSame(
        link.assertServerRefuses(Misbehavior.WRONG_SIGNATURE, Alert.DECRYPT_ERROR),
        failureOf(answer));
  }

  @Test
  void nothingMayComeInTheMiddleOfAnAnswer() throws TlsException {
    assertAnswerRefused(
        Tamper.follow(
            MessageType.CERTIFICATE, Message.of(MessageType.KEY_UPDATE, out -> out.u8(0))),
        Misbehavior.UNEXPECTED_MESSAGE,
        Alert.UNEXPECTED_MESSAGE);
    AtomicInteger finished = new AtomicInteger();
    Link link =
        Link.of(
                willing()
                    .with(
                        Tamper.expand(
                            MessageType.FINISHED,
                            message ->
                                finished.getAndIncrement() == 0 ? List.of(message) : List.of())),
                asking())
            .pump();
    var unused = ask(link);
    link.pump().server.input(link.client.output(ByteBuffer.allocate(1)));
    link.assertServerRefuses(Misbehavior.UNEXPECTED_RECORD, Alert.UNEXPECTED_MESSAGE);
  }

  @Test
  void aCertificateThatNobodyAskedForOrTrustsIsRefused() throws TlsException {
    Link unasked = Link.of(willing(), asking()).pump();
    unasked.client.connection.transport.send(
        Message.of(MessageType.CERTIFICATE, out -> out.u8(0).u24(0)));
    unasked.assertServerRefuses(Misbehavior.UNEXPECTED_MESSAGE, Alert.UNEXPECTED_MESSAGE);
    PeerVerifier refusing =
        claim -> {
          throw new TlsException(CertificateProblem.UNKNOWN_ISSUER);
        };
    Link stranger = Link.of(willing(), server().postHandshakeClientCertificate(refusing)).pump();
    CompletableFuture<PostHandshakeAuthentication> answer = ask(stranger);
    assertSame(
        stranger.assertServerRefuses(CertificateProblem.UNKNOWN_ISSUER, Alert.UNKNOWN_CA),
        failureOf(answer));
  }

  @Test
  void theOfferIsEmpty() throws TlsException {
    Link.of(
            client()
                .with(
                    Tamper.ownHello(
                        hello ->
                            hello.edit(
                                e -> e.put(ExtensionType.POST_HANDSHAKE_AUTH, out -> out.u8(0))))),
            asking())
        .assertServerRefuses(Malformation.TRAILING_BYTES, Alert.DECODE_ERROR);
    Link.of(
            willing(),
            server()
                .with(Tamper.encryptedExtensions(e -> e.flag(ExtensionType.POST_HANDSHAKE_AUTH))))
        .assertClientRefuses(Misbehavior.MISPLACED_EXTENSION, Alert.ILLEGAL_PARAMETER);
  }
}
