package org.mortisetls.core.internal.handshake;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.trace.Trace;
import org.mortisetls.core.internal.wire.Candidates;
import org.mortisetls.core.internal.wire.DigitallySigned;
import org.mortisetls.core.internal.wire.StandardSchemes;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.IdentityRequest;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.ServerName;

/** The identity that we authenticate with, and the scheme that its key will use. */
public record IdentityChoice(Identity identity, SignatureScheme scheme) {
  /** Finds a scheme for an identity, if the peer can use the identity at all. */
  public interface SchemeFinder {
    Optional<SignatureScheme> schemeFor(Identity identity);
  }

  /** Asks the config for its identities. */
  public static List<Identity> candidates(
      Handshake handshake,
      ProtocolVersion version,
      @Nullable ServerName name,
      CertificatePreferences preferences) {
    List<SignatureScheme> schemes = preferences.schemes().select(handshake.settings().schemes());
    IdentityRequest request =
        new IdentityRequest(version, name, schemes, preferences.authorities())
            .withChainSchemes(StandardSchemes.among(preferences.chainSchemes()));
    return handshake
        .settings()
        .identities()
        .candidates(handshake.role() == Role.CLIENT ? request.withClientRole() : request);
  }

  /** Finds, for keys that sign, the key's best scheme that both sides allow. */
  public static SchemeFinder signing(
      Settings settings, ProtocolVersion version, CertificatePreferences preferences) {
    return identity ->
        identity.key() instanceof SigningKey key
            ? Candidates.first(
                key.schemes(),
                scheme ->
                    preferences.schemes().contains(scheme)
                        && settings.schemes().contains(scheme)
                        && scheme.fits(key.algorithm(), version))
            : Optional.empty();
  }

  /**
   * Takes the first usable candidate, preferring a leaf that allows what its key will do, and then
   * a chain that the peer can check. A chain over SHA-1 or MD5 is usable only if the peer asked for
   * that (RFC 8446 section 4.4.2.2).
   */
  public static Optional<IdentityChoice> among(
      Settings settings,
      List<Identity> candidates,
      CodeList types,
      CertificatePreferences preferences,
      SchemeFinder finder) {
    List<IdentityChoice> usable = new ArrayList<>();
    for (Identity identity : candidates) {
      if (types.contains(identity.credential().type().code())
          && (settings.identities().allowsWeakChainSignatures()
              || !ChainSignatures.areBarred(identity.credential(), preferences.chainSchemes()))) {
        finder
            .schemeFor(identity)
            .ifPresent(scheme -> usable.add(new IdentityChoice(identity, scheme)));
      }
    }
    if (usable.size() < 2) {
      return Candidates.first(usable, any -> true);
    }
    List<IdentityChoice> allowed = usable.stream().filter(IdentityChoice::isAllowedByLeaf).toList();
    List<IdentityChoice> best = allowed.isEmpty() ? usable : allowed;
    return best.stream()
        .filter(
            choice ->
                ChainSignatures.areListed(
                    choice.credential(), preferences.chainSchemes(), settings.provider()))
        .findFirst()
        .or(() -> Optional.of(best.get(0)));
  }

  private boolean isAllowedByLeaf() {
    return identity.key() instanceof SigningKey
        ? KeyUse.DIGITAL_SIGNATURE.allowedBy(credential())
        : KeyUse.KEY_ENCIPHERMENT.allowedBy(credential())
            || KeyUse.KEY_AGREEMENT.allowedBy(credential());
  }

  public Credential credential() {
    return identity.credential();
  }

  /** Describes the choice for a trace. */
  public String describe(int candidates) {
    return "certificate "
        + Trace.describe(credential())
        + " with "
        + scheme
        + ": "
        + (candidates == 1
            ? "the only candidate"
            : "the best of " + candidates + " candidates that the peer can use");
  }

  /** Signs {@code content}, pausing for as long as the key takes. */
  public State sign(
      Handshake handshake,
      Negotiated negotiated,
      byte[] content,
      State.Next<DigitallySigned> next) {
    handshake.publish(negotiated);
    return Paused.until(
        ((SigningKey) identity.key()).sign(scheme, content),
        LocalFailure.PRIVATE_KEY_FAILED,
        signature -> next.with(new DigitallySigned(scheme.code(), signature)));
  }
}
