package org.mortisetls.core.trust;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.digest.Digests;
import org.mortisetls.core.internal.x509.Certificates;
import org.mortisetls.core.internal.x509.Printable;

/** Trusts one certificate as a leaf. */
final class SingleCertificateVerifier implements PeerVerifier {
  private final X509Certificate trusted;
  private final byte[] policyId;

  SingleCertificateVerifier(X509Certificate trusted) {
    this.trusted = trusted;
    this.policyId = Digests.ofSet("one certificate", Stream.of(Certificates.encoded(trusted)));
  }

  @Override
  public CompletionStage<List<X509Certificate>> verify(PeerClaim claim) throws TlsException {
    X509Certificate leaf = LeafRules.leafOf(claim);
    if (!Arrays.equals(Certificates.encoded(leaf), Certificates.encoded(trusted))) {
      throw new TlsException(
          CertificateProblem.PIN_MISMATCH,
          "the peer's %s is not the one trusted certificate, %s"
              .formatted(claim.credential(), Printable.name(trusted)));
    }
    LeafRules.check(leaf, null, claim);
    claim.limitVerdict(leaf.getNotAfter().toInstant());
    return completedFuture(List.of(leaf));
  }

  @Override
  public Optional<byte[]> policyId() {
    return Optional.of(policyId.clone());
  }

  @Override
  public boolean wantsOcspResponse() {
    return false;
  }
}
