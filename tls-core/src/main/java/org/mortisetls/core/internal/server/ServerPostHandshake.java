package org.mortisetls.core.internal.server;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.core.internal.handshake.State.expect;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificateVerify;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.KeyUpdates;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.handshake.TrustedPeer;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerVerifier;

/**
 * What a TLS 1.3 server does after the handshake (RFC 8446 section 4.6).
 *
 * <pre>
 * &lt;--  KeyUpdate                {@link KeyUpdates}
 * CertificateRequest      --&gt;   sendCertificateRequest, when the application asks
 * &lt;--  Certificate              readCertificate
 * &lt;--  CertificateVerify*       readCertificateVerify
 * &lt;--  Finished                 readFinished
 * </pre>
 */
public final class ServerPostHandshake implements Established.Listener {
  private static final int CONTEXT_LENGTH = 32;

  /** What it takes to check an answer. A connection that can have none does not keep it. */
  private record Authenticator(Handshake handshake, Negotiated negotiated, PeerVerifier verifier) {}

  /** The one request that is open. Its {@code exchange} has a transcript of its own. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Request(
      Handshake exchange,
      byte[] context,
      Extensions extensions,
      CompletableFuture<PostHandshakeAuthentication> result) {}

  private record Answer(
      Optional<Credential> peerCredential, List<X509Certificate> verifiedPath, long dataOffset)
      implements PostHandshakeAuthentication {}

  private final Engine engine;
  private final @Nullable String objection;
  private final @Nullable Authenticator authenticator;

  /** The application may ask on any thread, and the receiving half reads the answer. */
  private @Nullable Request open;

  private boolean inputEnded;
  private volatile @Nullable PostHandshakeAuthentication latest;

  ServerPostHandshake(ServerSelector selector, Negotiated negotiated) {
    PeerVerifier verifier = selector.settings().postHandshakeVerifier();
    this.engine = selector.handshake().engine();
    if (verifier == null) {
      objection = "the config has no postHandshakeClientCertificate(...)";
    } else if (selector.handshake().quic().isPresent()
        || !selector.request().extensions().has(ExtensionType.POST_HANDSHAKE_AUTH)) {
      objection = "the client did not offer post_handshake_auth";
    } else if (!verifier.certificateTypes().contains(negotiated.peerType())) {
      // Only a handshake that asks for a certificate can agree on a type (RFC 7250 section 4.2).
      objection =
          "the verifier does not take the client's certificate type, " + negotiated.peerType();
    } else {
      objection = negotiated.objectionToPostHandshakeAuthentication();
    }
    this.authenticator =
        objection == null
            ? new Authenticator(selector.handshake(), negotiated, requireNonNull(verifier))
            : null;
  }

  /** Returns why the client cannot be asked for a certificate, if it cannot. */
  public Optional<String> objection() {
    return Optional.ofNullable(objection);
  }

  /**
   * Sends a request, unless one is open, and returns the answer to come (RFC 8446 section 4.6.2).
   */
  public CompletionStage<PostHandshakeAuthentication> sendCertificateRequest() {
    Request request;
    boolean hopeless;
    synchronized (this) {
      if (open == null) {
        open = send(requireNonNull(authenticator));
      }
      request = open;
      hopeless = inputEnded;
    }
    engine.onFailure(this::failOpenRequest);
    if (hopeless) {
      inputEnded();
    }
    return request.result().minimalCompletionStage();
  }

  public Optional<PostHandshakeAuthentication> latestAnswer() {
    return Optional.ofNullable(latest);
  }

  private static Request send(Authenticator own) {
    Handshake exchange = own.handshake().fork();
    Settings settings = exchange.settings();
    byte[] context =
        settings.randomBytes(CONTEXT_LENGTH); // It must be unpredictable (RFC 8446 section 4.3.2).
    Extensions extensions =
        CertificateExchange.request(
            settings,
            Settings.authoritiesOf(own.verifier()),
            CodeList.of(settings.schemes()),
            settings.chainSchemes());
    exchange.send(
        Message.of(MessageType.CERTIFICATE_REQUEST, out -> extensions.write(out.opaque8(context))));
    return new Request(exchange, context, extensions, new CompletableFuture<>());
  }

  private synchronized @Nullable Request openRequest() {
    return open;
  }

  @Override
  public Optional<State> receive(Message message) throws TlsException {
    Request request = openRequest();
    if (request != null && !message.is(MessageType.KEY_UPDATE)) {
      return Optional.of(readCertificate(request, message));
    }
    KeyUpdates.receive(engine, message);
    return Optional.empty();
  }

  /** Has the verifier judge the client's credential, if it sent one. */
  private State readCertificate(Request request, Message message) throws TlsException {
    Authenticator own = requireNonNull(authenticator);
    Optional<Credential> credential =
        CertificateExchange.receive(
            request.exchange(),
            own.negotiated().peerType(),
            message,
            request.extensions(),
            request.context());
    if (credential.isEmpty()) {
      return expectFinished(request, null);
    }
    return TrustedPeer.verifySigner(
        request.exchange(),
        own.negotiated(),
        own.verifier(),
        credential.get(),
        client -> expectCertificateVerify(request, client));
  }

  private State expectCertificateVerify(Request request, TrustedPeer client) {
    return expect(
        MessageType.CERTIFICATE_VERIFY, message -> readCertificateVerify(request, client, message));
  }

  private State readCertificateVerify(Request request, TrustedPeer client, Message message)
      throws TlsException {
    return expectFinished(
        request,
        CertificateVerify.check(
            request.exchange(), requireNonNull(authenticator).negotiated(), client, message));
  }

  private State expectFinished(Request request, @Nullable PeerProof client) {
    return expect(MessageType.FINISHED, message -> readFinished(request, client, message));
  }

  /**
   * The Finished is keyed from the secret that the client now writes under (RFC 8446 section 4.4).
   */
  private State readFinished(Request request, @Nullable PeerProof client, Message message)
      throws TlsException {
    Handshake exchange = request.exchange();
    FinishedProof.check(
        exchange,
        message,
        exchange.records().orElseThrow().reader().trafficSecret().finished(exchange.transcript()));
    exchange.transcript().release();
    synchronized (this) {
      open = null;
    }
    long offset = engine.transport().bytesReceived();
    Answer answer =
        client == null
            ? new Answer(Optional.empty(), List.of(), offset)
            : new Answer(
                Optional.ofNullable(client.verification().peer()),
                client.verification().path(),
                offset);
    latest = answer;
    request.result().complete(answer);
    return requireNonNull(engine.established());
  }

  @Override
  public void inputEnded() {
    boolean asked;
    synchronized (this) {
      inputEnded = true;
      asked = open != null;
    }
    if (asked) {
      failOpenRequest(
          new TlsException(
              Interruption.CLOSED_DURING_HANDSHAKE,
              "the client's data ended before it answered our CertificateRequest"));
    }
  }

  private void failOpenRequest(TlsException cause) {
    Request request = openRequest();
    if (request != null) {
      request.result().completeExceptionally(cause);
    }
  }
}
