package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.fixtures.TestCa;

/** Asks verifiers about chains. */
final class Claims {
  static final CryptoProvider PROVIDER = CryptoProvider.find();
  static final Instant NOW = Instant.parse("2030-06-01T00:00:00Z");
  static final String HOST = "www.example.test";

  private Claims() {}

  static TrustRoots roots(TestCa... authorities) {
    return TrustRoots.of(Stream.of(authorities).map(TestCa::certificate).toList());
  }

  static ChainVerifier trusting(TestCa... authorities) {
    return ChainVerifier.of(roots(authorities));
  }

  static PeerClaim server(List<X509Certificate> chain) {
    return server(Credential.ofChain(chain), NOW);
  }

  static PeerClaim server(Credential credential, Instant now) {
    return PeerClaim.ofServer(
        ServerName.of(HOST), credential, KeyUse.DIGITAL_SIGNATURE, now, PROVIDER);
  }

  static PeerClaim client(List<X509Certificate> chain) {
    return PeerClaim.ofClient(Credential.ofChain(chain), KeyUse.DIGITAL_SIGNATURE, NOW, PROVIDER);
  }

  static List<X509Certificate> verify(PeerVerifier verifier, PeerClaim claim) throws TlsException {
    return verifier.verify(claim).toCompletableFuture().join();
  }

  static void assertTrusted(PeerVerifier verifier, PeerClaim claim) throws TlsException {
    assertEquals(claim.credential().chain().get(0), verify(verifier, claim).get(0));
  }

  static void assertRefused(
      CertificateProblem problem, String fact, PeerVerifier verifier, PeerClaim claim) {
    TlsException refusal = assertThrows(TlsException.class, () -> verifier.verify(claim));
    assertEquals(problem, refusal.reason(), refusal.getMessage());
    assertTrue(refusal.getMessage().contains(fact), refusal.getMessage());
  }
}
