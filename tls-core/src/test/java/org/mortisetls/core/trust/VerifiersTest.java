package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mortisetls.api.KeyAlgorithm.ED25519;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_EXPIRED;
import static org.mortisetls.api.error.CertificateProblem.NAME_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.PIN_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.WRONG_CERTIFICATE_TYPE;
import static org.mortisetls.api.error.CertificateProblem.WRONG_PURPOSE;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.NOW;
import static org.mortisetls.core.trust.Claims.PROVIDER;
import static org.mortisetls.core.trust.Claims.assertRefused;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.roots;
import static org.mortisetls.core.trust.Claims.server;
import static org.mortisetls.core.trust.Claims.trusting;
import static org.mortisetls.core.trust.Claims.verify;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.fixtures.Vectors;

class VerifiersTest {
  private final TestCa root = TestCa.create();

  @ParameterizedTest
  @MethodSource("org.mortisetls.core.trust.Flaw#all")
  void refusesWithTheReasonAndTheFacts(Flaw flaw) {
    assertRefused(flaw.problem(), flaw.fact(), flaw.verifier(), server(flaw.credential(), NOW));
  }

  @ParameterizedTest
  @MethodSource("org.mortisetls.api.KeyAlgorithm#standard")
  void everyKindOfKeyWorksAsLeafAndEverySigningKindAsRoot(KeyAlgorithm kind) throws TlsException {
    boolean signs =
        SignatureScheme.standard().stream().anyMatch(scheme -> scheme.keyAlgorithm().equals(kind));
    TestCa issuer = signs ? TestCa.create(kind) : root;
    TestLeaf leaf = issuer.issue(kind, HOST);
    Credential shown = Credential.parseChain(Credential.ofChain(leaf.chain()).encoded());
    List<KeyUse> uses = Stream.of(KeyUse.values()).filter(use -> use.allowedBy(shown)).toList();
    assertEquals(1, uses.size());
    assertEquals(leaf.publicKey(), shown.publicKey());
    assertTrusted(trusting(issuer), PeerClaim.ofClient(shown, uses.get(0), NOW, PROVIDER));
  }

  @ParameterizedTest
  @CsvSource({"512, 44", "768, 65", "1024, 87"})
  void thePublishedPostQuantumCertificatesValidate(String kem, String dsa) throws IOException {
    TrustRoots roots = TrustRoots.load(Vectors.path("ml-dsa-x509/ML-DSA-" + dsa + ".crt"));
    Credential shown =
        Credential.ofChain(
            KeyFiles.readCertificates(Vectors.path("ml-kem-x509/ML-KEM-" + kem + ".crt")));
    assertEquals(
        List.of(shown.chain().get(0), roots.certificates().get(0)),
        verify(
            ChainVerifier.of(roots),
            PeerClaim.ofClient(shown, KeyUse.KEY_ENCIPHERMENT, NOW, PROVIDER)));
  }

  @Test
  void aConstrainedRootVouchesForNamesInside() throws TlsException {
    TestCa fenced =
        Flaw.constrained(
            TestCa.selfSigned(P_256).subject("CN=Fenced"),
            Flaw.dns("example.test"),
            Flaw.dns("a.b.example.test"));
    assertTrusted(
        trusting(fenced), server(fenced.intermediate().issue(P_256, "*.example.test").chain()));
  }

  @Test
  void aServersCertificateIsNoClients() {
    var shown =
        Credential.ofChain(
            root.draft(P_256).purposes(KeyPurposeId.id_kp_serverAuth).issue().chain());
    assertRefused(
        WRONG_PURPOSE,
        "wanted clientAuth",
        trusting(root),
        PeerClaim.ofClient(shown, KeyUse.DIGITAL_SIGNATURE, NOW, PROVIDER));
  }

  @Test
  void aSelfSignedCertificateIsTrustedByItselfOrAsARoot() throws TlsException {
    TestLeaf leaf = TestCa.selfSigned(P_256).names(HOST).issue();
    Credential shown = Credential.ofChain(leaf.chain());
    for (PeerVerifier verifier :
        List.of(
            PeerVerifier.selfSigned(leaf.certificate()),
            ChainVerifier.of(TrustRoots.of(leaf.chain())))) {
      assertEquals(leaf.chain(), verify(verifier, server(shown, NOW)));
      assertRefused(
          CERTIFICATE_EXPIRED,
          "2100",
          verifier,
          server(shown, Instant.parse("2101-01-01T00:00:00Z")));
      assertRefused(
          NAME_MISMATCH,
          "a.test",
          verifier,
          PeerClaim.ofServer(
              ServerName.of("a.test"), shown, KeyUse.DIGITAL_SIGNATURE, NOW, PROVIDER));
    }
  }

  @Test
  void rawKeysAndCertificatesDoNotStandInForEachOther() throws TlsException {
    TestLeaf leaf = root.issue(ED25519, HOST);
    PeerVerifier pinned = PeerVerifier.pinnedRawKeys(List.of(leaf.publicKey()));
    PeerClaim raw = server(Credential.ofRawKey(leaf.publicKey()), NOW);
    assertEquals(List.of(), verify(pinned, raw));
    assertRefused(
        PIN_MISMATCH,
        "not pinned",
        pinned,
        server(Credential.ofRawKey(root.asLeaf().publicKey()), NOW));
    assertRefused(WRONG_CERTIFICATE_TYPE, "wanted a raw key", pinned, server(leaf.chain()));
    assertRefused(WRONG_CERTIFICATE_TYPE, "found a raw key", trusting(root), raw);
  }

  @Test
  void settingsThatWouldCheckNothingAreRefused() {
    assertThrows(ConfigException.class, () -> TrustRoots.of(List.of()));
    assertThrows(ConfigException.class, () -> PeerVerifier.pinnedRawKeys(List.of()));
    assertThrows(ConfigException.class, () -> ChainVerifier.builder(roots(root)).pins(List.of()));
    assertThrows(ConfigException.class, () -> ChainVerifier.builder(roots(root)).crls(List.of()));
    assertThrows(IllegalArgumentException.class, () -> KeyPin.parse("sha256/AAAA"));
  }
}
