package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.error.CertificateProblem.REJECTED_BY_APPLICATION;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_ISSUER;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.fixtures.TestCa;

/** A rule that is added to a verifier. */
class CheckedVerifierTest {
  private static final PeerVerifier CHAINS = ChainVerifier.of(Peers.ROOTS);
  private static final PeerVerifier.Check NOBODY =
      (claim, path) -> {
        throw new TlsException(REJECTED_BY_APPLICATION);
      };

  @Test
  void theRuleSeesTheVerifiedPath() throws TlsException {
    List<X509Certificate> seen = new ArrayList<>();
    Link link =
        Link.of(client().verifier(CHAINS.and((claim, path) -> seen.addAll(path))), server())
            .connect();
    assertEquals(List.of(Peers.SERVER.credential().chain().get(0), Peers.CA.certificate()), seen);
    assertEquals(seen, link.clientInfo().verifiedPath());
  }

  @Test
  void theVerifierRefusesFirstAndThenTheRule() throws TlsException {
    PeerVerifier strangers =
        ChainVerifier.of(TrustRoots.of(List.of(TestCa.create().certificate())));
    Link.of(client().verifier(strangers.and(NOBODY)), server())
        .assertClientRefuses(UNKNOWN_ISSUER, Alert.UNKNOWN_CA);
    Link.of(client().verifier(CHAINS.and(NOBODY)), server())
        .assertClientRefuses(REJECTED_BY_APPLICATION, Alert.CERTIFICATE_UNKNOWN);
  }

  @Test
  void itAsksForWhatTheVerifierDoes() {
    assertEquals(
        List.of(Peers.CA.certificate().getSubjectX500Principal()),
        CHAINS.and(NOBODY).authorities());
    assertTrue(CHAINS.and(NOBODY).wantsOcspResponse());
    PeerVerifier raw =
        PeerVerifier.pinnedRawKeys(List.of(Peers.SERVER.credential().publicKey())).and(NOBODY);
    assertEquals(List.of(CertificateType.RAW_PUBLIC_KEY), raw.certificateTypes());
    assertFalse(raw.wantsOcspResponse());
  }

  @Test
  void aSessionFromBeforeTheRuleDoesNotSkipIt() throws TlsException {
    ClientConfig client = client().identity(Peers.CLIENT).build();
    ServerConfig lax = server().requireClientCertificate(CHAINS).build();
    Link.of(client, lax).connect();
    assertTrue(Link.of(client, lax).connect().serverInfo().isResumed());
    Link.of(client, lax.toBuilder().requireClientCertificate(CHAINS.and(NOBODY)).build())
        .assertServerRefuses(REJECTED_BY_APPLICATION, Alert.CERTIFICATE_UNKNOWN);
  }
}
