package org.mortisetls.jsse.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.Principal;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLKeyException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSessionBindingEvent;
import javax.net.ssl.SSLSessionBindingListener;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.Endpoint;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.KeyExporter;
import org.mortisetls.core.trust.Credential;

/** One connection's session, from the start of its handshake on. */
public final class MortiseSession extends ExtendedSSLSession {
  /**
   * The name under which {@link #getValue} yields the {@link ConnectionInfo}, which thus gets
   * through the wrappers that frameworks put around a session.
   */
  public static final String INFO = "org.mortisetls.info";

  private final SessionCache cache;

  private volatile SessionState state;
  private volatile @Nullable Endpoint handshake;
  private volatile @Nullable ConnectionInfo info;
  private volatile @Nullable KeyExporter exporter;
  private volatile Optional<ServerForecast> forecast = Optional.empty();
  private volatile Supplier<List<SNIServerName>> serverNames = List::of;
  private volatile @Nullable String publicName;
  private volatile Supplier<List<String>> localSignatures = List::of;
  private volatile List<SignatureScheme> peerSchemes = List.of();
  private volatile Optional<Credential> stapled = Optional.empty();
  private volatile Optional<Credential> trustedServer = Optional.empty();
  private volatile boolean isCurrent;

  /**
   * The id when this was first compared. A map must find it again after a resumption changes that.
   */
  private volatile byte @Nullable [] comparedId;

  MortiseSession(SessionCache cache, Peer peer) {
    this(cache, new Lineage(peer, System.currentTimeMillis()).first);
  }

  private MortiseSession(SessionCache cache, SessionState state) {
    this.cache = cache;
    this.state = state;
  }

  /** Returns what a context lists for a session of this lineage that has no connection. */
  MortiseSession viewOf(SessionState relative) {
    if (relative.equals(state)) {
      return this;
    }
    var view = new MortiseSession(cache, relative);
    view.info = info;
    view.serverNames = serverNames;
    view.localSignatures = localSignatures;
    view.peerSchemes = peerSchemes;
    view.stapled = stapled;
    view.isCurrent = true;
    return view;
  }

  void follow(Endpoint connection) {
    handshake = connection;
  }

  void noteServerNames(Supplier<List<SNIServerName>> names) {
    serverNames = names;
  }

  /** After a rejection of ECH, a trust manager must find the name that the server answers for. */
  void notePublicName(String name) {
    serverNames = () -> HostNames.indication(name);
    publicName = name;
  }

  void noteForecast(ServerForecast expected) {
    forecast = Optional.of(expected);
  }

  void noteLocalSignatures(Supplier<List<String>> jcaNames) {
    localSignatures = jcaNames;
  }

  void notePeerSchemes(List<SignatureScheme> schemes) {
    peerSchemes = schemes;
  }

  /** A client's key manager may choose by the server's certificate. */
  void noteServer(Credential trusted) {
    trustedServer = Optional.of(trusted);
  }

  /**
   * Makes this the connection's session before the peer's Finished. It shows no peer until then.
   */
  void makeCurrent() {
    isCurrent = true;
  }

  void noteStaple(Credential unverified) {
    stapled = Optional.of(unverified);
  }

  /**
   * Ends the handshake, and lets go of the connection, which a cached session would keep alive.
   *
   * @param origin the session that was resumed, if it is known
   */
  void establish(Endpoint connection, @Nullable SessionState origin) {
    ConnectionInfo agreed = connection.info();
    if (origin != null) {
      moveTo(origin);
    } else {
      state.lineage.localCredential = agreed.localCredential().orElse(null);
    }
    if (origin != null || !agreed.isResumed()) {
      forecast = Optional.empty();
    }
    stapled = agreed.peerCredential();
    exporter = connection.exporter();
    info = agreed;
    isCurrent = true;
    handshake = null;
  }

  /** What was done to this session during the handshake holds for the one that it resumes. */
  private void moveTo(SessionState origin) {
    SessionState own = state;
    byte[] shown = own.id;
    SessionState next = origin;
    if (shown != null && !Arrays.equals(shown, cache.proposeId(origin, shown)) && isCurrent) {
      next = origin.child(); // Both ids have been seen, so they are those of two sessions.
      next.id = shown;
    }
    next.lastAccessed = System.currentTimeMillis();
    Lineage lineage = origin.lineage;
    lineage.values.putAll(own.lineage.values);
    if (lineage.localCredential == null) { // A stateless ticket lacks it.
      lineage.localCredential = forecast.flatMap(ServerForecast::credential).orElse(null);
    }
    state = next;
    if (own.lineage.revoked) {
      cache.invalidate(next);
    }
  }

  SessionState state() {
    return state;
  }

  /** Returns what is agreed so far. */
  Optional<ConnectionInfo> negotiated() {
    Endpoint running = handshake;
    return running == null ? Optional.ofNullable(info) : running.provisionalInfo();
  }

  @Override
  public byte[] getId() {
    return isCurrent ? cache.idOf(state).clone() : new byte[0];
  }

  @Override
  public @Nullable SSLSessionContext getSessionContext() {
    return isCurrent && !state.hasEnded() ? cache : null;
  }

  @Override
  public long getCreationTime() {
    return state.lineage.created;
  }

  @Override
  public long getLastAccessedTime() {
    return state.lastAccessed;
  }

  @Override
  public void invalidate() {
    SessionState before = state;
    cache.invalidate(before);
    if (!state.equals(before)) { // Another thread has completed a resumption meanwhile.
      cache.invalidate(state);
    }
  }

  @Override
  public boolean isValid() {
    return isCurrent && cache.isFresh(state);
  }

  @Override
  public void putValue(String name, Object value) {
    unbind(name, state.lineage.values.put(given("name", name), given("value", value)));
    if (value instanceof SSLSessionBindingListener listener) {
      listener.valueBound(new SSLSessionBindingEvent(this, name));
    }
  }

  @Override
  public @Nullable Object getValue(String name) {
    return given("name", name).equals(INFO) ? info : state.lineage.values.get(name);
  }

  @Override
  public void removeValue(String name) {
    unbind(name, state.lineage.values.remove(given("name", name)));
  }

  private void unbind(String name, @Nullable Object value) {
    if (value instanceof SSLSessionBindingListener listener) {
      listener.valueUnbound(new SSLSessionBindingEvent(this, name));
    }
  }

  private static <T> T given(String what, @Nullable T argument) {
    if (argument == null) {
      throw new IllegalArgumentException("the " + what + " is null");
    }
    return argument;
  }

  @Override
  public String[] getValueNames() {
    return state.lineage.values.keySet().toArray(String[]::new);
  }

  @Override
  public Certificate[] getPeerCertificates() throws SSLPeerUnverifiedException {
    return peerChain().toArray(X509Certificate[]::new);
  }

  @Override
  public Principal getPeerPrincipal() throws SSLPeerUnverifiedException {
    return peerChain().get(0).getSubjectX500Principal();
  }

  private List<X509Certificate> peerChain() throws SSLPeerUnverifiedException {
    return chainOf(negotiated().flatMap(ConnectionInfo::peerCredential).or(() -> trustedServer))
        .orElseThrow(() -> new SSLPeerUnverifiedException("the peer has proved no certificate"));
  }

  @Override
  public Certificate @Nullable [] getLocalCertificates() {
    return localChain().map(chain -> chain.toArray(X509Certificate[]::new)).orElse(null);
  }

  @Override
  public @Nullable Principal getLocalPrincipal() {
    return localChain().map(chain -> chain.get(0).getSubjectX500Principal()).orElse(null);
  }

  private Optional<List<X509Certificate>> localChain() {
    return chainOf(
        Optional.ofNullable(state.lineage.localCredential)
            .or(() -> negotiated().flatMap(this::localCredential)));
  }

  /** Frameworks check the request's host against the server's certificate, on a resumption too. */
  private Optional<Credential> localCredential(ConnectionInfo info) {
    return info.isResumed() ? forecast.flatMap(ServerForecast::credential) : info.localCredential();
  }

  /** A raw public key has no chain. */
  private static Optional<List<X509Certificate>> chainOf(Optional<Credential> credential) {
    return credential.map(Credential::chain).filter(chain -> !chain.isEmpty());
  }

  @Override
  public String getCipherSuite() {
    return negotiated()
        .map(ConnectionInfo::cipherSuite)
        .or(() -> forecast.flatMap(ServerForecast::suite))
        .map(CipherSuite::name)
        .orElse("SSL_NULL_WITH_NULL_NULL");
  }

  @Override
  public String getProtocol() {
    return negotiated()
        .map(ConnectionInfo::version)
        .or(() -> forecast.flatMap(ServerForecast::version))
        .map(ProtocolVersion::toString)
        .orElse("NONE");
  }

  @Override
  public @Nullable String getPeerHost() {
    return publicName == null ? state.lineage.peer.host() : publicName;
  }

  @Override
  public int getPeerPort() {
    return state.lineage.peer.port();
  }

  @Override
  public int getPacketBufferSize() {
    return TlsConnection.MAX_RECORD_SIZE;
  }

  @Override
  public int getApplicationBufferSize() {
    return TlsConnection.PLAINTEXT_BUFFER_SIZE;
  }

  @Override
  public String[] getLocalSupportedSignatureAlgorithms() {
    return localSignatures.get().toArray(String[]::new);
  }

  @Override
  public String[] getPeerSupportedSignatureAlgorithms() {
    return JcaNames.signatures(peerSchemes).toArray(String[]::new);
  }

  @Override
  public List<SNIServerName> getRequestedServerNames() {
    return serverNames.get();
  }

  @Override
  public List<byte[]> getStatusResponses() {
    return stapled.flatMap(Credential::ocspResponse).stream().toList();
  }

  /** On JDK 25 and later, this overrides the method of {@link ExtendedSSLSession}. */
  @SuppressWarnings("MissingOverride")
  public byte[] exportKeyingMaterialData(String label, byte @Nullable [] context, int length)
      throws SSLKeyException {
    Objects.requireNonNull(label, "the label is null");
    if (label.isEmpty() || length < 1) {
      throw new IllegalArgumentException("neither the label nor the keying material can be empty");
    }
    KeyExporter source = exporter;
    if (source == null) {
      throw new SSLKeyException("the handshake is not complete");
    }
    // SunJSSE encodes a label in UTF-8, and the engine takes one character for each byte.
    String bytes = new String(label.getBytes(UTF_8), ISO_8859_1);
    try {
      Secret material = source.export(bytes, context, length);
      byte[] copy = material.exposeSecret().clone();
      material.wipe();
      return copy;
    } catch (IllegalStateException e) {
      throw (SSLKeyException) new SSLKeyException(e.getMessage()).initCause(e);
    }
  }

  /** On JDK 25 and later, this overrides the method of {@link ExtendedSSLSession}. */
  @SuppressWarnings("MissingOverride")
  public SecretKey exportKeyingMaterialKey(
      String algorithm, String label, byte @Nullable [] context, int length)
      throws SSLKeyException {
    if (algorithm.isEmpty()) {
      throw new IllegalArgumentException("the key's algorithm is empty");
    }
    byte[] material = exportKeyingMaterialData(label, context, length);
    SecretKey key = new SecretKeySpec(material, algorithm);
    Arrays.fill(material, (byte) 0);
    return key;
  }

  /** Connections that share a session have equal objects for it. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MortiseSession that && Arrays.equals(comparedId(), that.comparedId());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(comparedId());
  }

  private byte[] comparedId() {
    byte[] id = comparedId;
    if (id == null) {
      id = cache.idOf(state);
      comparedId = id;
    }
    return id;
  }

  @Override
  public String toString() {
    return "Session(" + state.lineage.created + "|" + getCipherSuite() + ")";
  }
}
