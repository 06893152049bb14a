package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.security.cert.CertificateException;
import java.util.List;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;

/** What an engine and a socket do alike: start a handshake, and report its session or failure. */
final class Handshaker {
  final Parameters parameters;

  private final Context context;
  private final Caller caller;
  private volatile @Nullable String host;
  private volatile int port = -1;
  private volatile @Nullable Attempt attempt;
  private volatile @Nullable MortiseSession blank;
  private volatile boolean established;
  private volatile boolean failed;

  Handshaker(Context context, Caller caller, boolean client) {
    this.context = context;
    this.caller = caller;
    parameters = new Parameters(context.backend(), client);
  }

  void setPeer(@Nullable String peerHost, int peerPort) {
    host = peerHost == null || peerHost.isEmpty() ? null : peerHost;
    port = peerPort;
  }

  void setClientMode(boolean client) {
    if (attempt != null) {
      throw new IllegalArgumentException("the mode cannot change once the handshake has begun");
    }
    parameters.client = client;
  }

  SSLParameters currentParameters() {
    SSLParameters current = parameters.get();
    if (parameters.client && current.getServerNames() == null) {
      List<SNIServerName> implied = HostNames.indication(HostNames.parse(host));
      current.setServerNames(implied.isEmpty() ? null : implied);
    }
    return current;
  }

  /** Makes the connection. A client's has its hello ready. */
  TlsConnection start() throws SSLException {
    var started = new Attempt(context, caller, parameters, host, port);
    attempt = started;
    try {
      return started.start();
    } catch (TlsException e) {
      throw fail(e);
    } catch (ConfigException e) {
      throw fail(e.getMessage(), e);
    }
  }

  /** Accepts the handshake that {@code connection} has completed. Only the first call says true. */
  synchronized boolean establish(TlsConnection connection) throws TlsException {
    if (established) {
      return false;
    }
    ConnectionInfo info = connection.info();
    try {
      admit(info);
    } catch (TlsException refusal) {
      connection.abort(refusal);
      throw refusal;
    }
    requireNonNull(attempt).tickets().establish(info);
    established = true;
    return true;
  }

  /** The checks that a config knows nothing of, whether or not a session was resumed. */
  private void admit(ConnectionInfo info) throws TlsException {
    if (!info.isResumed() && !parameters.createsSessions) {
      throw new TlsException(
          LocalFailure.ACCESS_DENIED, "session creation is off, and none was resumed");
    }
    if (info.peerCredential().isPresent()) {
      ChainConstraints.check(info.peerCredential().get(), parameters.constraints());
    }
  }

  boolean isEstablished() {
    return established;
  }

  /** Answers a call for another handshake, as far as TLS without renegotiation can. */
  void handshakeAgain(TlsConnection connection) throws SSLException {
    ConnectionInfo info = connection.info();
    if (!parameters.client
        && parameters.clientAuth() == ClientAuth.NEEDED
        && info.peerCredential().isEmpty()
        && info.externalPskIdentity().isEmpty()) {
      throw new SSLHandshakeException("a client cannot be authenticated after the handshake");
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
    if (failure.getCause() instanceof CertificateException refusal) {
      SSLException translated = fail(failure.getMessage(), refusal);
      translated.addSuppressed(failure);
      return translated;
    }
    return fail(failure.getMessage(), failure);
  }

  private SSLException fail(@Nullable String message, Exception cause) {
    failed = true;
    // Under TLS 1.3 a client hears that its certificate was refused only after its handshake.
    boolean ofHandshake =
        !established
            || (cause instanceof AlertReceivedException received
                && refusesHandshake(received.alert()));
    SSLException translated =
        ofHandshake ? new SSLHandshakeException(message) : new SSLException(message);
    translated.initCause(cause);
    return translated;
  }

  private static boolean refusesHandshake(Alert alert) {
    return alert.equals(Alert.CERTIFICATE_REQUIRED)
        || alert.equals(Alert.HANDSHAKE_FAILURE)
        || (alert.code() >= Alert.BAD_CERTIFICATE.code()
            && alert.code() <= Alert.ACCESS_DENIED.code());
  }

  /** Returns the session, or until there is one a blank that is not valid. */
  SSLSession session() {
    if (established) {
      return requireNonNull(attempt).session();
    }
    MortiseSession standIn = blank;
    if (standIn == null) {
      standIn = new MortiseSession(context.sessions(parameters.client), host, port);
      blank = standIn;
    }
    return standIn;
  }

  @Nullable MortiseSession handshakeSession() {
    Attempt running = attempt;
    return running == null || established || failed ? null : running.session();
  }

  @Nullable String applicationProtocol() {
    return established ? requireNonNull(attempt).protocol() : null;
  }

  @Nullable String handshakeApplicationProtocol() {
    return handshakeSession() == null ? null : requireNonNull(attempt).protocol();
  }
}
