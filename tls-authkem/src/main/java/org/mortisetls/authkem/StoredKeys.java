package org.mortisetls.authkem;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.JdkHash;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;

/** A client's stored keys, and the verifier that accepts those and nothing else. */
record StoredKeys(Map<ServerName, StoredKey> byName) implements PeerVerifier {
  Optional<StoredKey> current(ServerName name, Instant now) {
    return Optional.ofNullable(byName.get(name)).filter(key -> !now.isAfter(key.expiry()));
  }

  boolean hasExpired(ServerName name, Instant now) {
    return byName.containsKey(name) && current(name, now).isEmpty();
  }

  @Override
  public CompletionStage<List<X509Certificate>> verify(PeerClaim claim) throws TlsException {
    ServerName name = claim.serverName().orElseThrow();
    if (hasExpired(name, claim.now())) {
      throw new TlsException(
          CertificateProblem.CERTIFICATE_EXPIRED,
          "the stored key of " + name + " expired at " + requireNonNull(byName.get(name)).expiry());
    }
    if (current(name, claim.now())
        .filter(key -> key.publicKey().equals(claim.credential().publicKey()))
        .isEmpty()) {
      throw new TlsException(
          CertificateProblem.PIN_MISMATCH,
          "the server's key is not one stored for " + name + ", and no roots are trusted");
    }
    claim.limitVerdict(requireNonNull(byName.get(name)).expiry());
    return completedFuture(List.of());
  }

  @Override
  public List<CertificateType> certificateTypes() {
    return List.of(CertificateType.X509, CertificateType.RAW_PUBLIC_KEY);
  }

  @Override
  public boolean wantsOcspResponse() {
    return false;
  }

  @Override
  public Optional<byte[]> policyId() {
    List<StoredKey> sorted =
        byName.values().stream()
            .sorted(Comparator.comparing(key -> key.serverName().toString()))
            .toList();
    return Optional.of(
        JdkHash.sha256(
            WireWriter.encode(
                out ->
                    sorted.forEach(
                        key ->
                            out.opaque16((key.serverName() + " " + key.expiry()).getBytes(US_ASCII))
                                .opaque24(key.publicKey().encoded())))));
  }
}
