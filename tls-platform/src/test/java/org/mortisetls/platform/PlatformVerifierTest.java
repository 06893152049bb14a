package org.mortisetls.platform;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.core.trust.UnknownStatus;

class PlatformVerifierTest {
  @ParameterizedTest
  @CsvSource({
    "Windows 11, amd64, 22, '', ''",
    "Windows Server 2025, aarch64, 25, '', ''",
    "Windows 11, amd64, 21, '', needs JDK 22",
    "Windows 11, x86, 23, '', needs a 64-bit JDK",
    "Windows 11, amd64, 25, roots.pem, SSL_CERT_FILE is set",
    "Mac OS X, aarch64, 25, '', the system is Mac OS X"
  })
  void windowsJudgesWhereItCan(String os, String processor, int jdk, String file, String why) {
    Optional<String> reason =
        PlatformVerifier.reasonAgainstWindows(os, processor, jdk, Map.of("SSL_CERT_FILE", file));
    assertEquals(why.isEmpty(), reason.isEmpty());
    assertTrue(reason.orElse("").contains(why), reason::toString);
  }

  @Test
  void elsewhereItIsAChainVerifierOnTheSystemsRootsAndSaysSo() throws Exception {
    assumeTrue(!System.getProperty("os.name").startsWith("Windows"));
    PlatformVerifier plain = PlatformVerifier.create();
    assertEquals(PlatformVerifier.Kind.SYSTEM_ROOTS, plain.kind());
    assertTrue(
        plain.toString().startsWith("ChainVerifier on " + TrustRoots.system()), plain::toString);
    assertArrayEquals(
        ChainVerifier.of(TrustRoots.system()).policyId().orElseThrow(),
        plain.policyId().orElseThrow());
    link(plain).assertClientRefuses(CertificateProblem.UNKNOWN_ISSUER, Alert.UNKNOWN_CA);

    PlatformVerifier.Builder extra = PlatformVerifier.builder().extraRoots(Peers.ROOTS);
    link(extra.build()).connect();
    link(extra.unknownStatus(UnknownStatus.REFUSE_LEAF).build())
        .assertClientRefuses(CertificateProblem.REVOCATION_UNKNOWN, Alert.CERTIFICATE_UNKNOWN);
  }

  private static Link link(PeerVerifier verifier) throws TlsException {
    return Link.of(Peers.client().verifier(verifier), Peers.server());
  }
}
