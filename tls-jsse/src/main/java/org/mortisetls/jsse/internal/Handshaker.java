package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.security.AlgorithmConstraints;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLProtocolException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.jsse.JsseConnection;

/** What an engine and a socket do alike: start a handshake, and report its session or failure. */
final class Handshaker {
  /** Any other alert says that the handshake has failed, even if it comes after ours has ended. */
  private static final Set<Alert> NOT_OF_THE_HANDSHAKE =
      Set.of(
          Alert.UNEXPECTED_MESSAGE,
          Alert.BAD_RECORD_MAC,
          Alert.RECORD_OVERFLOW,
          Alert.INTERNAL_ERROR,
          Alert.USER_CANCELED);

  private static final AtomicBoolean WARNED_OF_RENEGOTIATION = new AtomicBoolean();

  final Parameters parameters;

  private final Context context;
  private final Caller caller;
  private volatile Peer peer = Peer.UNKNOWN;
  private volatile @Nullable HandshakeContext handshake;
  private volatile @Nullable MortiseSession blank;

  /** It is null on configs, and until there is a connection. */
  private volatile @Nullable JsseConnection lenient;

  private volatile boolean established;
  private volatile boolean failed;

  Handshaker(Context context, Caller caller, boolean client) {
    this.context = context;
    this.caller = caller;
    parameters = new Parameters(context.backend(), client);
  }

  void setPeer(Peer named) {
    peer = named;
  }

  boolean followsSunJsse() {
    return context.backend().followsSunJsse();
  }

  Peer peer() {
    return peer;
  }

  void setClientMode(boolean client) {
    if (established || handshakeSession() != null) {
      throw new IllegalArgumentException("the mode cannot change once the handshake has begun");
    }
    parameters.client = client;
  }

  SSLParameters currentParameters() {
    SSLParameters current = parameters.get();
    if (current.getServerNames() == null) {
      List<SNIServerName> implied = context.backend().targetOf(peer.host()).indication();
      current.setServerNames(implied.isEmpty() ? null : implied);
    }
    return current;
  }

  /**
   * Makes the connection. On a client, the ClientHello is then ready to be sent.
   *
   * @param outlivedByTransport whether it runs on a socket that it will leave open
   */
  TlsConnection start(boolean outlivedByTransport) throws SSLException {
    var started = new HandshakeContext(context, caller, parameters, peer, outlivedByTransport);
    handshake = started;
    try {
      TlsConnection connection = started.start();
      if (followsSunJsse()) {
        var likeSunJsse = new JsseConnection(connection);
        AlgorithmConstraints constraints = started.parameters().constraints();
        if (constraints != null) {
          likeSunJsse.judgeKeySharesBy(
              new KeyShareConstraints(constraints, !parameters.client)::permit);
        }
        lenient = likeSunJsse;
      }
      return connection;
    } catch (TlsException e) {
      throw fail(e);
    } catch (ConfigException e) {
      failed = true;
      throw withCause(new SSLHandshakeException(e.getMessage()), e);
    }
  }

  /**
   * Returns what to send after {@link #start} has failed. SunJSSE sends an alert only if it was
   * session creation that was off.
   */
  byte[] recordAfter(SSLException failure, Alert alert) {
    boolean sends =
        followsSunJsse()
            && failure.getCause() instanceof TlsException cause
            && cause.reason() == LocalFailure.ACCESS_DENIED;
    // This is a fatal alert in the clear (RFC 8446 sections 5.1 and 6).
    return sends ? new byte[] {21, 3, 3, 0, 2, 2, (byte) alert.code()} : new byte[0];
  }

  /**
   * Ends our direction with user_canceled, as SunJSSE does to have the peer end its own too. On a
   * config it does nothing, and returns false.
   */
  boolean cancel() {
    JsseConnection connection = lenient;
    if (connection != null) {
      connection.cancel();
    }
    return connection != null;
  }

  /** Shows no handshake session, for a connection that was made only to read the peer's alerts. */
  void hideHandshake() {
    failed = true;
  }

  boolean isCanceledByPeer() {
    JsseConnection connection = lenient;
    return connection != null && connection.isCanceledByPeer();
  }

  private boolean isCloseNotifyInHandshake(TlsException failure) {
    JsseConnection connection = lenient;
    return failure.reason() == Interruption.CLOSED_DURING_HANDSHAKE
        && connection != null
        && connection.isClosedByPeer();
  }

  /** Accepts the handshake that {@code connection} has completed. */
  void establish(TlsConnection connection) throws TlsException {
    HandshakeContext finished = requireNonNull(handshake);
    try {
      admit(finished.parameters(), connection.info());
    } catch (TlsException refusal) {
      noteFailure(); // Its tickets may be on their way.
      connection.abort(refusal);
      throw refusal;
    }
    finished.keeper().establish(connection);
    established = true;
  }

  /** Returns null for a server, and for a client that is itself a data connection. */
  @Nullable ControlConnection asControlConnection(Socket plain) {
    SessionState state = requireNonNull(handshake).session().state();
    SessionScope scope = state.lineage.scope;
    return scope != null && parameters.client && scope.port() == peer.servicePort()
        ? new ControlConnection(plain, peer, state)
        : null;
  }

  private void admit(Parameters agreed, ConnectionInfo info) throws TlsException {
    if (!info.isResumed()) {
      agreed.requireSessionCreation();
    }
    context.backend().admit(agreed, info);
  }

  boolean isEstablished() {
    return established;
  }

  /**
   * Answers a socket's call for another TLS 1.2 handshake. Many programs make it unawares, after a
   * socket factory or {@code getSession} has run the first. SunJSSE then merely resumes the same
   * session, so we go on with a warning. Whoever asks for more than that gets an error.
   */
  void passOverRenegotiation() throws SSLHandshakeException {
    if (!wouldResume()) {
      throw new SSLHandshakeException(
          "a new session, check, protocol or cipher suite needs a new connection, as renegotiation is not supported"
              + peer.suffix());
    }
    System.getLogger("org.mortisetls")
        .log(
            WARNED_OF_RENEGOTIATION.getAndSet(true)
                ? System.Logger.Level.DEBUG
                : System.Logger.Level.WARNING,
            "startHandshake() was called again under TLS 1.2"
                + peer.suffix()
                + ". Renegotiation is not supported, so the connection keeps its session and its keys.");
  }

  /** Tells whether the session is good, and has passed every check that is on by now. */
  private boolean wouldResume() {
    HandshakeContext first = requireNonNull(handshake);
    MortiseSession session = first.session();
    SessionScope passed = session.state().lineage.scope;
    if (passed == null) { // A config has none, nor has a client that does not know its peer.
      passed = checksOf(first.parameters(), true);
    }
    Algorithms enabled = parameters.enabled();
    boolean isResumable =
        session.isValid()
            && enabled.suites().contains(session.negotiated().orElseThrow().cipherSuite());
    // HttpsURLConnection turns the name check on even if its socket factory has shaken hands.
    boolean isNamed =
        session.negotiated().flatMap(ConnectionInfo::peerCredential).stream()
            .flatMap(credential -> credential.chain().stream().limit(1))
            .anyMatch(leaf -> EndpointIdentification.passesPlainly(first, leaf));
    return passed.covers(checksOf(parameters, !isNamed))
        && enabled.versions().contains(ProtocolVersion.TLS_1_2)
        && (isResumable || !followsSunJsse());
  }

  private SessionScope checksOf(Parameters settings, boolean ofName) {
    // A config checks names by its own rules, whatever the parameters say.
    String identification = ofName && followsSunJsse() ? settings.identification() : "";
    return new SessionScope(
        context.backend(), null, -1, null, identification, settings.constraints());
  }

  /** Answers a call for another handshake, as far as TLS without renegotiation can. */
  void handshakeAgain(TlsConnection connection) throws SSLException {
    ConnectionInfo info = connection.info();
    if (!parameters.client
        && parameters.clientAuth() == ClientAuth.NEEDED
        && info.peerCredential().isEmpty()
        && info.externalPskIdentity().isEmpty()) {
      throw new SSLHandshakeException(
          "a client cannot be authenticated after the handshake, as renegotiation is not supported");
    }
    try {
      if (info.version() == ProtocolVersion.TLS_1_3) {
        connection.updateKeys();
      }
    } catch (TlsException e) {
      throw fail(e);
    }
  }

  /** Notes a failure, and returns it in the form that callers of JSSE look for. */
  SSLException fail(TlsException failure) {
    HandshakeContext begun = handshake;
    if (begun != null && !established) {
      alertOf(failure).ifPresent(begun.keeper()::noteFatalAlert);
    }
    noteFailure();
    SSLException translated = translate(failure);
    if (failure.getCause() instanceof CertificateException refusal) {
      translated.addSuppressed(failure);
      return withCause(translated, refusal);
    }
    return withCause(translated, failure);
  }

  private static Optional<Alert> alertOf(TlsException failure) {
    return failure instanceof AlertReceivedException received
        ? Optional.of(received.alert())
        : failure.reason().alert();
  }

  private void noteFailure() {
    failed = true;
    HandshakeContext begun = handshake;
    if (begun != null) {
      begun.keeper().fail();
    }
  }

  /** Wipes the secrets of a handshake that can no longer complete. A complete one keeps its own. */
  void abandon() {
    HandshakeContext begun = handshake;
    if (begun != null && !established) {
      begun.keeper().abandon();
    }
  }

  /** Frameworks tell a refusal from a broken connection by SunJSSE's types and words. */
  private SSLException translate(TlsException failure) {
    String message = failure.summary() + peer.suffix();

    boolean ofHandshake = !established;
    if (failure instanceof AlertReceivedException received) {

      message =
          "Received fatal alert: "
              + received.alert()
              + peer.suffix()
              + failure
                  .detail()
                  .replaceFirst("^the peer sent " + Pattern.quote(received.alert().toString()), "");
      // Under TLS 1.3 a client hears that its certificate was refused only after its handshake.
      ofHandshake |= !NOT_OF_THE_HANDSHAKE.contains(received.alert());
    }
    message += context.backend().adviceOn(failure, parameters.client);
    if (isCloseNotifyInHandshake(failure) && !isCanceledByPeer()) {
      return new SSLProtocolException(message);
    }
    if (ofHandshake) {
      return new SSLHandshakeException(message);
    }
    return alertOf(failure).equals(Optional.of(Alert.UNEXPECTED_MESSAGE))
        ? new SSLProtocolException(message)
        : new SSLException(message);
  }

  /** Notes that a socket's input has ended too early, and returns the exception to throw. */
  SSLException failAtEndOfStream(EOFException end, @Nullable TlsConnection connection) {
    noteFailure();
    return established
        ? withCause(
            new SSLProtocolException("Remote host terminated the connection" + peer.suffix()),
            new TlsException(
                Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY,
                "the data may have been cut short",
                end))
        : withCause(
            new SSLHandshakeException(
                "Remote host terminated the handshake" + peer.suffix() + explainEnd(connection)),
            end);
  }

  /** The engine knows at which step the handshake ended, and reports that as its event. */
  private static String explainEnd(@Nullable TlsConnection connection) {
    try {
      if (connection != null) {
        connection.endOfInput();
      }
      return "";
    } catch (TlsException ended) {
      return ": " + ended.detail();
    }
  }

  /**
   * Notes a failure of the plain socket. A reset keeps its type, because callers retry after one.
   */
  IOException failInTransport(IOException cause) {
    if (cause instanceof SocketException) {
      failed = true;
      return cause;
    }
    noteFailure();
    return cause instanceof SSLException ? cause : new SSLException(cause.getMessage(), cause);
  }

  private static SSLException withCause(SSLException exception, Exception cause) {
    exception.initCause(cause);
    return exception;
  }

  /**
   * Returns the session, or an invalid placeholder until the handshake is complete. As in SunJSSE,
   * a TLS 1.3 server has its session once it has sent its Finished.
   */
  SSLSession session() {
    if (established) {
      return requireNonNull(handshake).session();
    }
    JsseConnection connection = lenient;
    if (connection != null && !parameters.client && connection.hasSentFinished()) {
      MortiseSession early = requireNonNull(handshake).session();
      if (early.getProtocol().equals(ProtocolVersion.TLS_1_3.toString())) {
        early.makeCurrent();
        return early;
      }
    }
    return placeholder();
  }

  SSLSession placeholder() {
    MortiseSession standIn = blank;
    if (standIn == null) {
      standIn = new MortiseSession(context.sessions(parameters.client), Peer.UNKNOWN);
      blank = standIn;
    }
    return standIn;
  }

  @Nullable MortiseSession handshakeSession() {
    HandshakeContext running = handshake;
    return running == null || established || failed ? null : running.session();
  }

  @Nullable String applicationProtocol() {
    HandshakeContext begun = handshake;
    return begun == null ? null : begun.protocol();
  }

  @Nullable String handshakeApplicationProtocol() {
    return handshakeSession() == null ? null : requireNonNull(handshake).protocol();
  }
}
