package org.mortisetls.core.internal.handshake;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.ServerName;

/** Shows the application what was negotiated, and who the peer has proved to be. */
record NegotiatedInfo(Negotiated negotiated, @Nullable PeerProof peer) implements ConnectionInfo {
  @Override
  public ProtocolVersion version() {
    return negotiated.version();
  }

  @Override
  public CipherSuite cipherSuite() {
    return negotiated.suite().id();
  }

  @Override
  public Optional<NamedGroup> group() {
    return Optional.ofNullable(negotiated.group());
  }

  @Override
  public boolean isResumed() {
    return negotiated.isResumed();
  }

  @Override
  public boolean wasRetried() {
    return negotiated.wasRetried();
  }

  @Override
  public Authentication authentication() {
    return negotiated.authentication();
  }

  @Override
  public Optional<ServerName> serverName() {
    return Optional.ofNullable(negotiated.serverName());
  }

  @Override
  public Optional<String> applicationProtocol() {
    return Optional.ofNullable(negotiated.protocol());
  }

  @Override
  public Optional<Credential> peerCredential() {
    return Optional.ofNullable(peer == null ? null : peer.verification().peer());
  }

  @Override
  public List<X509Certificate> verifiedPath() {
    return peer == null ? List.of() : peer.verification().path();
  }

  @Override
  public Optional<SignatureScheme> peerScheme() {
    return Optional.ofNullable(peer == null ? null : peer.scheme());
  }

  @Override
  public Optional<Credential> localCredential() {
    return Optional.ofNullable(negotiated.localCredential());
  }

  @Override
  public Optional<byte[]> externalPskIdentity() {
    return Optional.ofNullable(negotiated.externalPsk()).map(ExternalPsk::identity);
  }

  @Override
  public byte[] sessionData() {
    return peer == null ? new byte[0] : peer.verification().applicationData().clone();
  }

  @Override
  public CryptoProvider provider() {
    return negotiated.suite().provider();
  }

  @Override
  public <T> Optional<T> detail(Class<T> type) {
    return negotiated.addonStatus().filter(type::isInstance).map(type::cast);
  }

  @Override
  public String toString() {
    return version()
        + " "
        + cipherSuite()
        + group().map(name -> " " + name).orElse("")
        + (isResumed() ? ", resumed" : ", " + authentication());
  }
}
