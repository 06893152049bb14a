package org.mortisetls.jsse.internal;

import static java.util.Objects.requireNonNull;

import java.security.cert.CertificateException;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SNIMatcher;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.StandardConstants;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ConfigBuilder;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ClientHelloInfo;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.trust.ServerName;

/**
 * What an engine and a socket do alike: turn parameters into a connection, and keep its session.
 */
final class Handshaker {
  /** Stands in where the host is not known. No certificate can be issued for it (RFC 6761). */
  private static final String NO_NAME = "unknown-host.invalid";

  final Parameters parameters;

  private final Context context;
  private final Caller caller;
  private volatile @Nullable String host;
  private volatile int port = -1;
  private volatile @Nullable Attempt attempt;
  private volatile @Nullable String selectedProtocol;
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
    SessionCache cache = context.sessions(parameters.client);
    var session = new MortiseSession(cache, host, port);
    var started =
        new Attempt(caller, parameters, session, new SessionTickets(cache, parameters, session));
    attempt = started;
    try {
      Algorithms usable = parameters.usable();
      TlsConnection connection =
          parameters.client
              ? connect(started, usable)
              : context
                  .backend()
                  .acceptor(hello -> caller.defer(() -> answer(started, hello)))
                  .newConnection();
      session.follow(connection);
      return connection;
    } catch (TlsException e) {
      throw fail(e);
    } catch (ConfigException e) {
      throw fail(e.getMessage(), e);
    }
  }

  private TlsConnection connect(Attempt started, Algorithms usable) throws TlsException {
    ClientConfig.Builder builder = context.backend().client(started);
    apply(builder, usable, parameters.applicationProtocols());
    List<SNIServerName> chosen = parameters.serverNames();
    Optional<ServerName> indicated =
        chosen == null ? HostNames.parse(host) : HostNames.indicatedName(chosen);
    if (indicated.isEmpty()) {
      builder.sendServerName(false);
    }
    started
        .session()
        .noteOffer(
            () -> chosen == null ? HostNames.indication(indicated) : chosen, usable.schemes());
    return builder
        .build()
        .newConnection(
            indicated.or(() -> HostNames.parse(host)).map(ServerName::toString).orElse(NO_NAME));
  }

  private ServerConfig answer(Attempt started, ClientHelloInfo hello) throws TlsException {
    Algorithms usable = parameters.usable();
    MortiseSession session = started.session();
    Optional<ServerName> name = hello.serverName();
    session.noteOffer(() -> HostNames.indication(name), usable.schemes());
    session.notePeerSchemes(hello.signatureSchemes());
    hello.versions().stream()
        .filter(usable.versions()::contains)
        .filter(version -> usable.suites().stream().anyMatch(suite -> suite.version() == version))
        .findFirst()
        .ifPresent(session::noteVersion);
    if (name.isPresent()) {
      matchName(name.get());
    }
    String protocol = selectProtocol(hello.applicationProtocols());
    selectedProtocol = protocol;
    ServerConfig.Builder builder = context.backend().server(started, hello);
    apply(builder, usable, protocol.isEmpty() ? List.of() : List.of(protocol));
    if (parameters.prefersOwnSuites()) {
      builder.preferOwnCipherSuites(true);
    }
    return builder.build();
  }

  private void matchName(ServerName name) throws TlsException {
    for (SNIMatcher matcher : parameters.matchers()) {
      if (matcher.getType() == StandardConstants.SNI_HOST_NAME
          && HostNames.indication(Optional.of(name)).stream().noneMatch(matcher::matches)) {
        throw new TlsException(LocalFailure.UNRECOGNIZED_NAME, name.toString());
      }
    }
  }

  /** Returns an empty string for no protocol (RFC 7301 section 3.2). */
  private String selectProtocol(List<String> offered) throws TlsException {
    if (offered.isEmpty()) {
      return "";
    }
    List<String> ours = parameters.applicationProtocols();
    String first = ours.stream().filter(offered::contains).findFirst().orElse(null);
    String selected = caller.selectProtocol(offered, ours.isEmpty() ? "" : first);
    if (selected == null || !(selected.isEmpty() || offered.contains(selected))) {
      throw new TlsException(
          Incompatibility.NO_COMMON_PROTOCOL, "we accept none that the client offers");
    }
    return selected;
  }

  private void apply(ConfigBuilder<?> builder, Algorithms usable, List<String> protocols) {
    usable.narrow(builder, context.backend().offered(parameters.client));
    builder.applicationProtocols(protocols.toArray(String[]::new));
    parameters.limitRecords(builder);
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
    return established ? protocolOf(requireNonNull(attempt).session()) : null;
  }

  @Nullable String handshakeApplicationProtocol() {
    MortiseSession session = handshakeSession();
    return session == null ? null : protocolOf(session);
  }

  private @Nullable String protocolOf(MortiseSession session) {
    return session
        .terms()
        .map(terms -> terms.applicationProtocol().orElse(""))
        .orElse(selectedProtocol);
  }
}
