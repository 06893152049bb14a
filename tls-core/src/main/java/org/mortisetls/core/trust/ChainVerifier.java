package org.mortisetls.core.trust;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.x509.PathSearch;
import org.mortisetls.core.internal.x509.PkixValidation;
import org.mortisetls.core.internal.x509.PolicyInputs;
import org.mortisetls.core.internal.x509.SignatureBudget;

/**
 * Trusts a certificate that has a valid path to a root (RFC 5280 section 6) and suits the claim. It
 * never opens a connection.
 */
public final class ChainVerifier implements PeerVerifier {
  private final TrustRoots roots;

  private ChainVerifier(TrustRoots roots) {
    this.roots = roots;
  }

  /** Returns a verifier with no CRLs and no pins. */
  public static ChainVerifier of(TrustRoots roots) {
    return new ChainVerifier(roots);
  }

  @Override
  public CompletionStage<List<X509Certificate>> verify(PeerClaim claim) throws TlsException {
    X509Certificate leaf = LeafRules.leafOf(claim);
    List<X509Certificate> found =
        PathSearch.find(
            leaf,
            claim.credential().chain(),
            roots.index(),
            new SignatureBudget(claim.provider()),
            path -> {
              LeafRules.check(leaf, claim);
              PkixValidation.validate(path, claim.now(), PolicyInputs.ANY);
            });
    return completedFuture(found);
  }

  @Override
  public Optional<byte[]> policyId() {
    return Optional.of(roots.digest().clone());
  }

  @Override
  public List<X500Principal> authorities() {
    return roots.certificates().stream().map(X509Certificate::getSubjectX500Principal).toList();
  }
}
