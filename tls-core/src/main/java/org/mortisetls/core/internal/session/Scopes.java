package org.mortisetls.core.internal.session;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mortisetls.core.trust.ServerName;

/** Works out the scope of a config's connections. It keeps the last, as most have the same one. */
public final class Scopes {
  /**
   * What the sessions of a connection are tied to.
   *
   * @param storeKey the key that a client's store files them under
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record OfConnection(byte[] digest, String storeKey) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Last(
      byte @Nullable [] identities,
      @Nullable ServerName name,
      int quicVersion,
      OfConnection scope) {}

  private final byte[] policy;
  private volatile @Nullable Last last;

  /** {@code policy} is a digest of all that a session must not outlive. */
  public Scopes(byte[] policy) {
    this.policy = policy;
  }

  /**
   * A client adds the id of its {@code identities}, which may be replaced while its config lives.
   */
  public OfConnection of(byte @Nullable [] identities, @Nullable ServerName name, int quicVersion) {
    Last known = last;
    if (known == null
        || known.quicVersion != quicVersion
        || !Objects.equals(known.name, name)
        || !Arrays.equals(known.identities, identities)) {
      byte[] digest =
          Scope.ofConnection(
              identities == null ? policy : Scope.of(policy, identities), name, quicVersion);
      known =
          new Last(
              identities == null ? null : identities.clone(),
              name,
              quicVersion,
              new OfConnection(digest, Scope.storeKey(digest)));
      last = known;
    }
    return known.scope;
  }
}
