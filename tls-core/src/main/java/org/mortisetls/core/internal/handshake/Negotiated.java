package org.mortisetls.core.internal.handshake;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.Psk;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.ServerName;

/**
 * What the two sides have agreed so far. Each step of a handshake adds to it and hands it on.
 *
 * @param serverName the name that the client verifies or, on a server, the one that the client sent
 * @param protocol the ALPN protocol
 * @param peerType the type of the peer's Certificate (RFC 7250)
 * @param ownType the type of our own Certificate
 * @param addonStatus what an add-on reports through {@link ConnectionInfo#detail}
 */
public record Negotiated(
    Suite suite,
    @Nullable ServerName serverName,
    boolean wasRetried,
    @Nullable NamedGroup group,
    @Nullable String protocol,
    boolean isResumed,
    @Nullable ExternalPsk externalPsk,
    Authentication authentication,
    CertificateType peerType,
    CertificateType ownType,
    @Nullable Credential localCredential,
    Optional<Object> addonStatus) {

  /** Starts with the suite, which settles the version too. */
  public static Negotiated of(
      Suite suite, @Nullable ServerName serverName, Optional<Object> addonStatus) {
    return new Negotiated(
        suite,
        serverName,
        false,
        null,
        null,
        false,
        null,
        Authentication.SIGNATURE,
        CertificateType.X509,
        CertificateType.X509,
        null,
        addonStatus);
  }

  public ProtocolVersion version() {
    return suite.id().version();
  }

  public Negotiated afterRetry() {
    return new Negotiated(
        suite,
        serverName,
        true,
        group,
        protocol,
        isResumed,
        externalPsk,
        authentication,
        peerType,
        ownType,
        localCredential,
        addonStatus);
  }

  public Negotiated withGroup(NamedGroup group) {
    return new Negotiated(
        suite,
        serverName,
        wasRetried,
        group,
        protocol,
        isResumed,
        externalPsk,
        authentication,
        peerType,
        ownType,
        localCredential,
        addonStatus);
  }

  public Negotiated withProtocol(@Nullable String protocol) {
    return new Negotiated(
        suite,
        serverName,
        wasRetried,
        group,
        protocol,
        isResumed,
        externalPsk,
        authentication,
        peerType,
        ownType,
        localCredential,
        addonStatus);
  }

  public Negotiated withAuthentication(Authentication authentication) {
    return new Negotiated(
        suite,
        serverName,
        wasRetried,
        group,
        protocol,
        isResumed,
        externalPsk,
        authentication,
        peerType,
        ownType,
        localCredential,
        addonStatus);
  }

  public Negotiated withCertificateTypes(CertificateType peerType, CertificateType ownType) {
    return new Negotiated(
        suite,
        serverName,
        wasRetried,
        group,
        protocol,
        isResumed,
        externalPsk,
        authentication,
        peerType,
        ownType,
        localCredential,
        addonStatus);
  }

  public Negotiated withLocalCredential(@Nullable Credential localCredential) {
    return new Negotiated(
        suite,
        serverName,
        wasRetried,
        group,
        protocol,
        isResumed,
        externalPsk,
        authentication,
        peerType,
        ownType,
        localCredential,
        addonStatus);
  }

  /** A resumed handshake is authenticated as its full handshake was. */
  public Negotiated resuming(Session session) {
    Authentication original = session.verification().authentication();
    return new Negotiated(
        suite,
        serverName,
        wasRetried,
        group,
        protocol,
        true,
        externalPsk,
        original,
        peerType,
        ownType,
        localCredential,
        addonStatus);
  }

  public Negotiated withPsk(Psk psk) {
    Session session = psk.session();
    if (session != null) {
      return resuming(session);
    }
    return new Negotiated(
        suite,
        serverName,
        wasRetried,
        group,
        protocol,
        isResumed,
        psk.external(),
        Authentication.PSK,
        peerType,
        ownType,
        localCredential,
        addonStatus);
  }

  /** Returns why this connection can have no post-handshake authentication, or null if it can. */
  public @Nullable String objectionToPostHandshakeAuthentication() {
    if ("h2".equals(protocol)) {
      return "HTTP/2 forbids it"; // RFC 9113 section 9.2.3
    }
    if (authentication.equals(Authentication.PSK)) {
      return "an external PSK forbids it"; // RFC 9846 section 4.4.2
    }
    return authentication.equals(Authentication.SIGNATURE)
        ? null
        : authentication + " does not define it";
  }

  /** Returns the application's view, which names the peer only if there is proof of it. */
  public ConnectionInfo info(@Nullable PeerProof peer) {
    return new NegotiatedInfo(this, peer);
  }
}
