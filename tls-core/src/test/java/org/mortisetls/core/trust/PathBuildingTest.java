package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_EXPIRED;
import static org.mortisetls.api.error.CertificateProblem.NAME_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.PATH_TOO_COMPLEX;
import static org.mortisetls.api.error.CertificateProblem.PIN_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_ISSUER;
import static org.mortisetls.api.error.CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE;
import static org.mortisetls.api.error.CertificateProblem.WRONG_KEY_USAGE;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.NOW;
import static org.mortisetls.core.trust.Claims.PROVIDER;
import static org.mortisetls.core.trust.Claims.assertRefused;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.roots;
import static org.mortisetls.core.trust.Claims.server;
import static org.mortisetls.core.trust.Claims.trusting;
import static org.mortisetls.core.trust.Claims.verify;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.PrivateKeyInfo;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

class PathBuildingTest {
  private static final Instant Y2020 = Instant.parse("2020-01-01T00:00:00Z");
  private static final Instant Y2025 = Instant.parse("2025-01-01T00:00:00Z");

  private final TestCa root = TestCa.create();
  private final TestCa middle = root.intermediate();
  private final TestLeaf leaf = middle.issue(P_256, HOST);
  private final AtomicInteger checks = new AtomicInteger();

  private static CertificateDraft twin(TestCa issuer, TestCa of) {
    String name = of.certificate().getSubjectX500Principal().getName();
    return issuer.draft(P_256).subject(name).key(of.asLeaf().keyPair());
  }

  @Test
  void findsThePathInAPoolOfAnyOrder() throws TlsException {
    List<X509Certificate> pool =
        new ArrayList<>(
            List.of(
                middle.certificate(),
                middle.certificate(),
                leaf.certificate(),
                root.certificate(),
                TestCa.create().certificate(),
                twin(TestCa.create(), middle).issueCa().certificate(),
                twin(root, middle).valid(Y2020, Y2025).issueCa().certificate()));
    Random random = new Random(1);
    for (int round = 0; round < 20; round++) {
      Collections.shuffle(pool, random);
      var sent = Stream.concat(Stream.of(leaf.certificate()), pool.stream()).toList();
      assertEquals(
          List.of(leaf.certificate(), middle.certificate(), root.certificate()),
          verify(trusting(root), server(sent)));
    }
  }

  @Test
  void goesPastAnExpiredRootByACrossSignature() throws TlsException {
    TestCa old = TestCa.selfSigned(P_256).subject("CN=Old").valid(Y2020, Y2025).issueCa();
    X509Certificate below = old.issue(P_256, HOST).certificate();
    X509Certificate cross = twin(root, old).issueCa().certificate();
    assertRefused(CERTIFICATE_EXPIRED, "CN=Old", trusting(old, root), server(List.of(below)));
    assertEquals(
        List.of(below, cross, root.certificate()),
        verify(trusting(old, root), server(List.of(below, cross))));
  }

  @Test
  void anIntermediateMayBeARoot() throws TlsException {
    assertEquals(leaf.chain(), verify(trusting(middle), server(leaf.chain())));
  }

  @Test
  void aPathHasAtMostTenCertificates() throws TlsException {
    TestCa lowest = root;
    for (int i = 0; i < 8; i++) {
      lowest = lowest.intermediate();
    }
    assertEquals(10, verify(trusting(root), server(lowest.issue(P_256, HOST).chain())).size());
    PeerClaim deeper = server(lowest.intermediate().issue(P_256, HOST).chain());
    assertRefused(PATH_TOO_COMPLEX, "within 10", trusting(root), deeper);
  }

  @Test
  void aMeshOfCrossSignaturesIsGivenUpOn() {
    List<X509Certificate> sent = new ArrayList<>(List.of(leaf.certificate()));
    for (int i = 0; i < 40; i++) {
      sent.add(twin(middle, middle).issueCa().certificate());
    }
    assertRefused(
        PATH_TOO_COMPLEX, "100 signature checks", trusting(root), counted(sent, counting()));
    assertTrue(checks.get() <= 100, checks + " checks");
  }

  @Test
  void theProviderChecksEachSignatureOnce() throws TlsException {
    ChainVerifier verifier = trusting(root);
    PeerClaim claim = counted(leaf.chain(), counting());
    assertTrusted(verifier, claim);
    assertTrusted(verifier, claim);
    assertEquals(2, checks.get());
  }

  /** After a change of key, the old key's list has the same issuer and may be large. */
  @Test
  void aCrlOfAnotherKeyIsCheckedOnceToo() throws Exception {
    String name = middle.certificate().getSubjectX500Principal().getName();
    TestCa oldKey = root.draft(P_256).subject(name).issueCa();
    Instant later = NOW.plusSeconds(1);
    ChainVerifier verifier =
        ChainVerifier.builder(roots(root))
            .crls(
                List.of(
                    Statuses.crl(oldKey, later, leaf.certificate()), Statuses.crl(middle, later)))
            .unknownStatus(UnknownStatus.REFUSE_LEAF)
            .build();
    PeerClaim claim = counted(leaf.chain(), counting());
    assertTrusted(verifier, claim);
    assertTrusted(verifier, claim);
    assertEquals(4, checks.get());
  }

  @Test
  void aRememberedPathExcusesNothing() throws TlsException {
    TestCa brief = root.draft(P_256).subject("CN=Brief").valid(Y2020, NOW.plusSeconds(9)).issueCa();
    Credential shown = Credential.ofChain(brief.issue(P_256, HOST).chain());
    ChainVerifier verifier = trusting(root);
    assertTrusted(verifier, server(shown, NOW));

    assertRefused(CERTIFICATE_EXPIRED, "CN=Brief", verifier, server(shown, NOW.plusSeconds(10)));
    assertRefused(UNKNOWN_ISSUER, "did not send", verifier, server(shown.chain().subList(0, 1)));
    ServerName other = ServerName.of("other.test");
    assertRefused(
        NAME_MISMATCH,
        "other.test",
        verifier,
        PeerClaim.ofServer(other, shown, KeyUse.DIGITAL_SIGNATURE, NOW, PROVIDER));
    assertRefused(
        WRONG_KEY_USAGE,
        "keyAgreement",
        verifier,
        PeerClaim.ofClient(shown, KeyUse.KEY_AGREEMENT, NOW, PROVIDER));
    CryptoProvider empty = CryptoProvider.builder("empty").build();
    assertRefused(
        UNSUPPORTED_CERTIFICATE_SIGNATURE,
        "empty does not offer",
        verifier,
        counted(shown.chain(), empty));
  }

  @Test
  void aPinCountsOnlyOnTheVerifiedPath() throws TlsException {
    for (X509Certificate pinned :
        List.of(leaf.certificate(), middle.certificate(), root.certificate())) {
      assertTrusted(pinning(pinned), server(leaf.chain()));
    }
    X509Certificate stray = root.intermediate().certificate();
    PeerClaim padded = server(List.of(leaf.certificate(), middle.certificate(), stray));
    assertRefused(PIN_MISMATCH, KeyPin.of(leaf.publicKey()).toString(), pinning(stray), padded);
  }

  @Test
  void thePolicyIdFollowsEverySettingButNotOrder() {
    assertArrayEquals(
        trusting(root, middle).policyId().orElseThrow(),
        trusting(middle, root).policyId().orElseThrow());
    List<PeerVerifier> different =
        List.of(
            trusting(root),
            trusting(root, middle),
            pinning(root.certificate()),
            ChainVerifier.builder(roots(root)).unknownStatus(UnknownStatus.REFUSE).build(),
            PeerVerifier.selfSigned(root.certificate()),
            PeerVerifier.pinnedRawKeys(List.of(leaf.publicKey())),
            PeerVerifier.dangerousAcceptAnything());
    assertEquals(
        different.size(),
        different.stream()
            .map(each -> Arrays.toString(each.policyId().orElseThrow()))
            .distinct()
            .count());
  }

  private ChainVerifier pinning(X509Certificate pinned) {
    KeyPin pin = KeyPin.parse(KeyPin.of(pinned).toString());
    return ChainVerifier.builder(roots(root)).pins(List.of(pin)).build();
  }

  private static PeerClaim counted(List<X509Certificate> chain, CryptoProvider provider) {
    return PeerClaim.ofClient(Credential.ofChain(chain), KeyUse.DIGITAL_SIGNATURE, NOW, provider);
  }

  private CryptoProvider counting() {
    SignatureFunction real =
        PROVIDER.signature(SignatureScheme.ECDSA_SECP256R1_SHA256).orElseThrow();
    return CryptoProvider.builder("counting").add(new Counting(real, checks)).build();
  }

  private record Counting(SignatureFunction real, AtomicInteger checks)
      implements SignatureFunction {
    @Override
    public boolean verify(PublicKeyInfo key, byte[] message, byte[] signature)
        throws CryptoException {
      checks.incrementAndGet();
      return real.verify(key, message, signature);
    }

    @Override
    public SignatureScheme scheme() {
      return real.scheme();
    }

    @Override
    public Signer signer(PrivateKeyInfo key) throws CryptoException {
      return real.signer(key);
    }

    @Override
    public String library() {
      return real.library();
    }
  }
}
