package org.mortisetls.core.trust;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;

/** What a {@link PeerVerifier} is asked: may this credential speak for this peer, now? */
public final class PeerClaim {
  private final @Nullable ServerName serverName;
  private final Credential credential;
  private final KeyUse keyUse;
  private final Instant now;
  private final CryptoProvider provider;
  private final AtomicReference<Instant> verdictExpiry = new AtomicReference<>(Instant.MAX);

  private PeerClaim(
      @Nullable ServerName serverName,
      Credential credential,
      KeyUse keyUse,
      Instant now,
      CryptoProvider provider) {
    this.serverName = serverName;
    this.credential = requireNonNull(credential);
    this.keyUse = requireNonNull(keyUse);
    this.now = requireNonNull(now);
    this.provider = requireNonNull(provider);
  }

  /** The claim of a server to be {@code name}. */
  public static PeerClaim ofServer(
      ServerName name, Credential credential, KeyUse keyUse, Instant now, CryptoProvider provider) {
    return new PeerClaim(requireNonNull(name), credential, keyUse, now, provider);
  }

  /** The claim of a client. */
  public static PeerClaim ofClient(
      Credential credential, KeyUse keyUse, Instant now, CryptoProvider provider) {
    return new PeerClaim(null, credential, keyUse, now, provider);
  }

  /** Returns the name that the server must have, or empty if the peer is a client. */
  public Optional<ServerName> serverName() {
    return Optional.ofNullable(serverName);
  }

  /** Returns what the peer sent. */
  public Credential credential() {
    return credential;
  }

  /** Returns what the handshake does with the peer's key. */
  public KeyUse keyUse() {
    return keyUse;
  }

  /** Returns the time by the config's clock. */
  public Instant now() {
    return now;
  }

  /** Returns the provider that is to check signatures. */
  public CryptoProvider provider() {
    return provider;
  }

  /**
   * Lets a verifier say that its acceptance holds only until {@code expiry}, for example because it
   * rests on a CRL. No session from this handshake resumes later. Of several calls, the earliest
   * time counts. Call it before the stage that {@link PeerVerifier#verify} returns is complete.
   */
  public void limitVerdict(Instant expiry) {
    verdictExpiry.accumulateAndGet(expiry, (one, other) -> one.isBefore(other) ? one : other);
  }

  /** Returns the earliest time that was given to {@link #limitVerdict}, if any was. */
  public Optional<Instant> verdictExpiry() {
    return Optional.ofNullable(verdictExpiry.get()).filter(expiry -> expiry.isBefore(Instant.MAX));
  }
}
