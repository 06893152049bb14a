package org.mortisetls.core.trust;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import javax.security.auth.x500.X500Principal;
import org.mortisetls.api.error.TlsException;

/** A verifier and one more rule. Under the inner policy id, a session could skip that rule. */
record CheckedVerifier(PeerVerifier inner, PeerVerifier.Check rule) implements PeerVerifier {
  @Override
  public CompletionStage<List<X509Certificate>> verify(PeerClaim claim) throws TlsException {
    return inner.verify(claim).thenCompose(path -> checked(claim, List.copyOf(path)));
  }

  private CompletionStage<List<X509Certificate>> checked(
      PeerClaim claim, List<X509Certificate> path) {
    try {
      rule.check(claim, path);
      return CompletableFuture.completedFuture(path);
    } catch (TlsException refusal) {
      return CompletableFuture.failedFuture(refusal);
    }
  }

  @Override
  public List<X500Principal> authorities() {
    return inner.authorities();
  }

  @Override
  public List<CertificateType> certificateTypes() {
    return inner.certificateTypes();
  }

  @Override
  public boolean wantsOcspResponse() {
    return inner.wantsOcspResponse();
  }
}
