package org.mortisetls.authkem;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.spi.AuthenticationMethod;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.ServerAuthenticationSeam;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.PeerVerifier;

/** A server's AuthKEM choices. */
record ServerSeam(AuthKemProfile profile) implements ServerAuthenticationSeam {
  /** Room for an early Certificate with a post-quantum chain. */
  private static final int SKIPPED_CERTIFICATE_BYTES = 64 * 1024;

  @Override
  public void check(Environment environment) {
    profile.check(environment);
  }

  @Override
  public Map<Integer, String> names() {
    return profile.names();
  }

  @Override
  public boolean canUse(Identity identity, CryptoProvider provider) {
    return profile.canUse(identity, provider);
  }

  @Override
  public AuthenticationMethod method(Environment environment) {
    return new KemMethod(profile, environment, false);
  }

  /**
   * Abbreviates, unless the client names no key of ours, or has a certificate to show in a full
   * handshake.
   */
  @Override
  public Optional<Abbreviated> abbreviate(
      Environment environment,
      ClientHello hello,
      ConnectionInfo negotiated,
      List<Identity> candidates,
      boolean requiresClientCertificate)
      throws TlsException {
    StoredAuthKey offer =
        hello.extensions().parse(profile.storedAuthKey(), StoredAuthKey::read).orElse(null);
    boolean earlyAuth = hello.extensions().flag(profile.earlyAuth());
    if (earlyAuth && (offer == null || negotiated.wasRetried())) {
      throw new TlsException(
          AuthKemProblem.MISPLACED_EARLY_AUTH, "without stored_auth_key, or in a second hello");
    }
    if (offer == null) {
      return Optional.empty();
    }
    Identity own =
        candidates.stream()
            .filter(
                identity ->
                    offer.names(identity.credential().publicKey())
                        && canUse(identity, environment.provider()))
            .findFirst()
            .orElse(null);
    if (own == null) {
      return Optional.empty();
    }
    CertificateType earlyType =
        earlyAuth ? readableEarlyType(environment, hello, negotiated) : null;
    // The client may have an early certificate that we cannot read, or that a retry has dropped.
    boolean mayHaveCertificate =
        environment.verifier() != null
            && (earlyAuth || negotiated.wasRetried())
            && AuthKem.isKemCredential(own.credential());
    if (earlyType == null && (mayHaveCertificate || requiresClientCertificate)) {
      return Optional.empty();
    }
    Extensions.Builder accepted =
        new Extensions.Builder()
            .put(profile.storedAuthKey(), out -> out.u8(StoredAuthKey.ACCEPTED));
    if (earlyType != null) {
      accepted.flag(profile.earlyAuth());
    }
    return Optional.of(
        new Abbreviated(
            AuthKem.ABBREVIATED,
            own,
            KemMethod.kemEncapsulation(offer.enc()),
            earlyType,
            accepted.build(),
            KemMethod.ABBREVIATED));
  }

  /**
   * The early record is under the client's first suite, so we can read it only if we selected that.
   */
  private static @Nullable CertificateType readableEarlyType(
      Environment environment, ClientHello hello, ConnectionInfo negotiated) throws TlsException {
    PeerVerifier verifier = environment.verifier();
    if (verifier == null || hello.suites().toList().get(0) != negotiated.cipherSuite().code()) {
      return null;
    }
    int code = KemMethod.earlyCertificateType(hello);
    return verifier.certificateTypes().stream()
        .filter(type -> type.code() == code)
        .findFirst()
        .orElse(null);
  }

  @Override
  public long earlyRecordBudget(ClientHello hello) {
    return hello.extensions().has(profile.earlyAuth()) ? SKIPPED_CERTIFICATE_BYTES : 0;
  }
}
