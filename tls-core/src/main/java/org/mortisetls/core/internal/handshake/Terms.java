package org.mortisetls.core.internal.handshake;

import static java.util.Objects.requireNonNull;

import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.Provenance;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.ServerName;

/** What has been agreed so far, to be reported to the application. */
public final class Terms {
  public @Nullable ServerName serverName;
  public @Nullable NamedGroup group;
  public @Nullable String protocol;
  public @Nullable Credential localCredential;
  public Authentication authentication = Authentication.SIGNATURE;
  public CertificateType peerType = CertificateType.X509;
  public boolean retried;

  boolean resumed;
  @Nullable ExternalPsk externalPsk;
  @Nullable SignatureScheme peerScheme;

  private final CryptoProvider provider;
  private Map<Class<?>, Object> details = Map.of();
  private @Nullable Suite suite;

  Terms(CryptoProvider provider) {
    this.provider = provider;
  }

  public void select(Suite negotiated) {
    suite = negotiated;
  }

  public boolean isResumed() {
    return resumed;
  }

  public Suite suite() {
    return requireNonNull(suite, "no suite is negotiated yet");
  }

  public ProtocolVersion version() {
    return suite().id().version();
  }

  /** Adds to what {@link ConnectionInfo#detail} returns. */
  public <T> void report(Class<T> type, T detail) {
    Map<Class<?>, Object> more = new HashMap<>(details);
    more.put(type, requireNonNull(detail));
    details = Map.copyOf(more);
  }

  ConnectionInfo snapshot(@Nullable Provenance proven) {
    return new Snapshot(
        suite().id(),
        Optional.ofNullable(group),
        resumed,
        retried,
        authentication,
        Optional.ofNullable(serverName),
        Optional.ofNullable(protocol),
        Optional.ofNullable(proven == null ? null : proven.peer()),
        proven == null ? List.of() : proven.path(),
        Optional.ofNullable(peerScheme),
        Optional.ofNullable(localCredential),
        Optional.ofNullable(externalPsk).map(ExternalPsk::identity),
        proven == null ? new byte[0] : proven.applicationData(),
        provider,
        details);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Snapshot(
      CipherSuite cipherSuite,
      Optional<NamedGroup> group,
      boolean isResumed,
      boolean wasRetried,
      Authentication authentication,
      Optional<ServerName> serverName,
      Optional<String> applicationProtocol,
      Optional<Credential> peerCredential,
      List<X509Certificate> verifiedPath,
      Optional<SignatureScheme> peerScheme,
      Optional<Credential> localCredential,
      Optional<byte[]> externalPskIdentity,
      byte[] sessionData,
      CryptoProvider provider,
      Map<Class<?>, Object> details)
      implements ConnectionInfo {
    @Override
    public byte[] sessionData() {
      return sessionData.clone();
    }

    @Override
    public Optional<byte[]> externalPskIdentity() {
      return externalPskIdentity.map(byte[]::clone);
    }

    @Override
    public ProtocolVersion version() {
      return cipherSuite.version();
    }

    @Override
    public <T> Optional<T> detail(Class<T> type) {
      return Optional.ofNullable(details.get(type)).map(type::cast);
    }

    @Override
    public String toString() {
      return version()
          + " "
          + cipherSuite
          + group.map(name -> " " + name).orElse("")
          + (isResumed ? ", resumed" : ", " + authentication);
    }
  }
}
