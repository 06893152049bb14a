package org.mortisetls.core.internal.client;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;

/** Judges the server under the name of an outer hello, and has the add-on explain any refusal. */
record OuterNameVerifier(PeerVerifier verifier, ClientHelloSeam.Offer addon)
    implements PeerVerifier {
  @Override
  public CompletionStage<List<X509Certificate>> verify(PeerClaim claim) throws TlsException {
    try {
      return verifier
          .verify(claim)
          .exceptionallyCompose(failure -> CompletableFuture.failedFuture(explain(failure)));
    } catch (TlsException refusal) {
      throw addon.explain(refusal);
    }
  }

  private Throwable explain(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    return cause instanceof TlsException refusal ? addon.explain(refusal) : failure;
  }

  @Override
  public List<CertificateType> certificateTypes() {
    return verifier.certificateTypes();
  }
}
