package org.mortisetls.bogo;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.Endpoint;
import org.mortisetls.core.QuicConnection;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.keys.IdentityRequest;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.ech.EchRejectedException;
import org.mortisetls.ech.EchStatus;

/** Holds a connection to its {@code -expect} flags. One that is not met fails the test outright. */
final class Expectations {
  private final Flags flags;
  private final Setup setup;
  private final Endpoint endpoint;

  Expectations(Flags flags, Setup setup, Endpoint endpoint) {
    this.flags = flags;
    this.setup = setup;
    this.endpoint = endpoint;
  }

  static void require(boolean met, Object expectation) {
    if (!met) {
      throw new IllegalStateException("expected " + expectation);
    }
  }

  /** {@code origin} is the full handshake that this one could resume, if there was one. */
  void checkHandshake(@Nullable ConnectionInfo origin) throws IOException {
    ConnectionInfo info = endpoint.info();
    boolean resumes = origin != null && !flags.has(Flag.EXPECT_SESSION_MISS);
    require(info.isResumed() == resumes, resumes ? "resumption" : "a full handshake");
    require(
        (Ech.status(info) == EchStatus.ACCEPTED) == flags.has(Flag.EXPECT_ECH_ACCEPT),
        "ECH not to be " + Ech.status(info));
    holds(Flag.EXPECT_HRR, info.wasRetried());
    holds(Flag.EXPECT_NO_HRR, !info.wasRetried());
    holds(Flag.EXPECT_EXTENDED_MASTER_SECRET, hasExtendedMasterSecret());
    if (endpoint instanceof QuicConnection quic) {
      bytes(Flag.EXPECT_QUIC_TRANSPORT_PARAMS, quic.peerTransportParameters());
    }
    text(Flag.EXPECT_SELECTED_CREDENTIAL, Optional.of(setup.credentials.selectedIn(info)));
    checkTerms(info, origin != null && resumes ? origin : info);
    checkPeer(info);
    checkEarlyData(info);
    checkCallbacks(info);
    checkVerifiedName();
  }

  /** It shows only in that the exporter refuses to work without it. */
  private boolean hasExtendedMasterSecret() {
    try {
      return endpoint.exportKeyingMaterial("probe", null, 1).length() == 1;
    } catch (IllegalStateException refused) {
      return false;
    }
  }

  /** The flags of a rejected offer of early data describe the session that it was made under. */
  void checkRejectedOffer(ConnectionInfo session) throws IOException {
    require(flags.has(Flag.EXPECT_REJECT_EARLY_DATA), "no rejection of early data");
    checkTerms(session, session);
    checkPeer(session);
  }

  private void checkTerms(ConnectionInfo info, ConnectionInfo full) {
    text(Flag.EXPECT_VERSION, Optional.of(info.version().code()));
    text(Flag.EXPECT_CIPHER, Optional.of(info.cipherSuite().code()));
    text(Flag.EXPECT_CIPHER_AES, Optional.of(info.cipherSuite().code()));
    // A resumed handshake has no signature and, under TLS 1.2, no key exchange.
    text(Flag.EXPECT_CURVE_ID, info.group().or(full::group).map(NamedGroup::code));
    text(Flag.EXPECT_PEER_SIGNATURE_ALGORITHM, full.peerScheme().map(SignatureScheme::code));
    text(Flag.EXPECT_ALPN, Optional.of(info.applicationProtocol().orElse("")));
    text(Flag.EXPECT_SERVER_NAME, info.serverName());
    holds(Flag.EXPECT_NO_SERVER_NAME, info.serverName().isEmpty());
  }

  private void checkPeer(ConnectionInfo info) throws IOException {
    Optional<Credential> peer = info.peerCredential();
    List<X509Certificate> chain = peer.map(Credential::chain).orElse(List.of());
    holds(Flag.EXPECT_NO_PEER_CERT, chain.isEmpty());
    Optional<String> file = flags.text(Flag.EXPECT_PEER_CERT_FILE);
    if (file.isPresent()) {
      holds(
          Flag.EXPECT_PEER_CERT_FILE, chain.equals(KeyFiles.readCertificates(Path.of(file.get()))));
    }
    text(Flag.EXPECT_PEER_CERTIFICATE_TYPE, peer.map(credential -> credential.type().code()));
    bytes(
        Flag.EXPECT_PEER_RPK_SHA256,
        peer.filter(credential -> chain.isEmpty()).map(key -> sha256(key.publicKey().encoded())));
    bytes(Flag.EXPECT_OCSP_RESPONSE, peer.flatMap(Credential::ocspResponse));
    bytes(Flag.EXPECT_SIGNED_CERT_TIMESTAMPS, peer.flatMap(Credential::sctList));
  }

  private static byte[] sha256(byte[] data) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(data);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  private void checkEarlyData(ConnectionInfo info) {
    EarlyDataStatus status = endpoint.earlyDataStatus();
    boolean accepted = status == EarlyDataStatus.ACCEPTED;
    holds(Flag.EXPECT_ACCEPT_EARLY_DATA, accepted);
    // A server's runner sets this flag also where it then makes no offer.
    holds(
        Flag.EXPECT_REJECT_EARLY_DATA,
        flags.has(Flag.SERVER) ? !accepted : status == EarlyDataStatus.REJECTED);
    holds(Flag.EXPECT_NO_OFFER_EARLY_DATA, status == EarlyDataStatus.NOT_OFFERED);
    // Mortise gives no reason, so each is held to what it implies.
    holds(
        Flag.EXPECT_EARLY_DATA_REASON,
        switch (flags.text(Flag.EXPECT_EARLY_DATA_REASON).orElse("")) {
          case "accept" -> accepted;
          case "hello_retry_request" -> !accepted && info.wasRetried();
          case "session_not_resumed", "no_session_offered" -> !accepted && !info.isResumed();
          case "protocol_version" -> !accepted && info.version() == ProtocolVersion.TLS_1_2;
          case "disabled" -> !accepted && !flags.has(Flag.ENABLE_EARLY_DATA);
          case "peer_declined", "unsupported_for_session", "alpn_mismatch", "ticket_age_skew" ->
              !accepted;
          default -> false;
        });
  }

  private void checkCallbacks(ConnectionInfo info) {
    int verifications = info.isResumed() || info.peerCredential().isEmpty() ? 0 : 1;
    require(
        setup.verifier.claims().size() == verifications, verifications + " calls of the verifier");
    holds(Flag.EXPECT_VERIFY_RESULT, verifications == 0 || !flags.has(Flag.VERIFY_FAIL));
    holds(
        Flag.EXPECT_ADVERTISED_ALPN,
        setup.hello != null
            && setup
                .hello
                .applicationProtocols()
                .equals(flags.protocols(Flag.EXPECT_ADVERTISED_ALPN)));
    if (!info.isResumed()) {
      holds(Flag.EXPECT_SESSION_ID, setup.storedServerSession);
      holds(Flag.EXPECT_NO_SESSION_ID, !setup.storedServerSession);
      Optional<IdentityRequest> request = setup.credentials.request();
      holds(
          Flag.EXPECT_CLIENT_CA_LIST,
          request
              .map(IdentityRequest::authorities)
              .equals(Optional.of(flags.names(Flag.EXPECT_CLIENT_CA_LIST))));
      holds(
          Flag.EXPECT_PEER_VERIFY_PREF,
          request.stream()
              .flatMap(asked -> asked.schemes().stream())
              .map(SignatureScheme::code)
              .toList()
              .equals(flags.numbers(Flag.EXPECT_PEER_VERIFY_PREF)));
    }
  }

  private void checkVerifiedName() {
    for (PeerClaim claim : setup.verifier.claims()) {
      text(Flag.EXPECT_ECH_NAME_OVERRIDE, claim.serverName());
      holds(
          Flag.EXPECT_NO_ECH_NAME_OVERRIDE,
          claim.serverName().equals(Optional.of(ServerName.of(setup.serverName()))));
    }
  }

  /** Follows the conversation, as TLS 1.3 tickets come after the handshake. */
  void checkEnd() throws TlsException {
    text(Flag.EXPECT_TOTAL_RENEGOTIATIONS, Optional.of(0));
    if (flags.has(Flag.SERVER) || flags.has(Flag.SHIM_SHUTS_DOWN) || flags.has(Flag.SEND_ALERT)) {
      return;
    }
    ConnectionInfo info = endpoint.info();
    boolean due =
        info.version() == ProtocolVersion.TLS_1_3
            || !info.isResumed()
            || flags.has(Flag.EXPECT_TICKET_RENEWAL);
    boolean resumable = info.externalPskIdentity().isEmpty();
    boolean expected = due && resumable && !flags.has(Flag.EXPECT_NO_SESSION);
    require(
        setup.clientSessions.hasNewSession() == expected,
        expected ? "a new session" : "no new session");
    if (expected
        && info.version() == ProtocolVersion.TLS_1_3
        && flags.has(Flag.EXPECT_TICKET_SUPPORTS_EARLY_DATA)) {
      require(
          setup.admitsEarlyData(setup.clientSessions.stored()),
          Flag.EXPECT_TICKET_SUPPORTS_EARLY_DATA);
    }
  }

  void checkFailure(TlsException failure) {
    checkVerifiedName();
    holds(Flag.EXPECT_ECH_NAME_OVERRIDE, !setup.verifier.claims().isEmpty());
    Optional<byte[]> retryConfigs =
        failure instanceof EchRejectedException rejection
            ? rejection.retryConfigs().map(EchConfigList::encoded)
            : Optional.empty();
    bytes(Flag.EXPECT_ECH_RETRY_CONFIGS, retryConfigs);
    holds(
        Flag.EXPECT_NO_ECH_RETRY_CONFIGS,
        failure instanceof EchRejectedException && retryConfigs.isEmpty());
  }

  private void holds(Flag flag, boolean met) {
    require(met || !flags.has(flag), flag + " " + flags.texts(flag));
  }

  private void text(Flag flag, Optional<?> actual) {
    require(
        !flags.has(flag) || flags.text(flag).equals(actual.map(Object::toString)),
        flag + " " + flags.texts(flag) + ", not " + actual);
  }

  private void bytes(Flag flag, Optional<byte[]> actual) {
    text(flag, actual.map(Base64.getEncoder()::encodeToString));
  }
}
