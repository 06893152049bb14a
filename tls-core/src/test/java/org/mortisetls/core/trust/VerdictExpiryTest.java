package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.REVOCATION_UNKNOWN;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.NOW;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.roots;
import static org.mortisetls.core.trust.Claims.server;
import static org.mortisetls.core.trust.Claims.trusting;
import static org.mortisetls.core.trust.Statuses.crl;
import static org.mortisetls.core.trust.UnknownStatus.ACCEPT;
import static org.mortisetls.core.trust.UnknownStatus.REFUSE;
import static org.mortisetls.core.trust.UnknownStatus.REFUSE_LEAF;

import java.math.BigInteger;
import java.security.cert.X509CRL;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.bouncycastle.asn1.x509.CRLNumber;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.ReasonFlags;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** How long the built-in verifiers say that their verdicts hold. */
class VerdictExpiryTest {
  private final TestCa root = TestCa.create();
  private final TestCa middle = root.intermediate();
  private final TestLeaf leaf = middle.draft(P_256).names(HOST).valid(NOW, hour(999)).issue();
  private final Credential bare = Credential.ofChain(leaf.chain());
  private final Statuses.Ocsp ocsp = new Statuses.Ocsp(middle, leaf.certificate());

  private static Instant hour(int count) {
    return NOW.plus(Duration.ofHours(count));
  }

  private ChainVerifier verifier(UnknownStatus policy, X509CRL... crls) {
    var builder = ChainVerifier.builder(roots(root)).unknownStatus(policy);
    return (crls.length == 0 ? builder : builder.crls(List.of(crls))).build();
  }

  private Credential stapled(Credential credential, Instant nextUpdate) throws Exception {
    ocsp.nextUpdate = nextUpdate;
    return credential.withOcspResponse(ocsp.encode());
  }

  /** Asks twice, as the second answer comes from the remembered path. */
  private static void assertHoldsUntil(Instant end, PeerVerifier verifier, Credential shown)
      throws TlsException {
    for (int round = 0; round < 2; round++) {
      PeerClaim claim = server(shown, NOW);
      assertTrusted(verifier, claim);
      assertEquals(Optional.of(end), claim.verdictExpiry());
    }
  }

  @Test
  void onlyTheCrlsThatThePolicyNeedsCount() throws Exception {
    X509CRL[] crls = {crl(middle, hour(2)), crl(root, hour(1))};
    assertHoldsUntil(hour(1), verifier(REFUSE, crls), bare);
    assertHoldsUntil(hour(2), verifier(REFUSE_LEAF, crls), bare);
    assertHoldsUntil(hour(999), verifier(ACCEPT, crls), stapled(bare, hour(1)));
  }

  @Test
  void ofTwoSourcesTheLongerLivedIsEnough() throws Exception {
    ChainVerifier verifier =
        verifier(REFUSE_LEAF, crl(middle, hour(2)), crl(middle, hour(3)), crl(middle, hour(1)));
    assertHoldsUntil(hour(3), verifier, stapled(bare, hour(1)));
    assertHoldsUntil(hour(4), verifier, stapled(bare, hour(4)));
  }

  @Test
  void everyPartitionIsNeeded() throws Exception {
    int some = ReasonFlags.keyCompromise;
    X509CRL first = partition(some, hour(1));
    X509CRL second = partition(0x807f & ~some, hour(2));
    assertHoldsUntil(hour(1), verifier(REFUSE_LEAF, first, second), bare);
  }

  private X509CRL partition(int reasons, Instant nextUpdate) throws Exception {
    var point =
        new IssuingDistributionPoint(null, false, false, new ReasonFlags(reasons), false, false);
    return Statuses.signed(
        middle,
        Statuses.draft(middle, nextUpdate)
            .addExtension(Extension.issuingDistributionPoint, true, point));
  }

  @Test
  void aDeltaDecidesForItsBase() throws Exception {
    var one = new CRLNumber(BigInteger.ONE);
    var base = Statuses.draft(middle, hour(5)).addExtension(Extension.cRLNumber, false, one);
    var delta =
        Statuses.draft(middle, hour(1))
            .addExtension(Extension.cRLNumber, false, new CRLNumber(BigInteger.TWO))
            .addExtension(Extension.deltaCRLIndicator, true, one);
    assertHoldsUntil(
        hour(1),
        verifier(REFUSE_LEAF, Statuses.signed(middle, base), Statuses.signed(middle, delta)),
        bare);
  }

  @Test
  void aSeparateCrlSignerAndItsOwnStatusCount() throws Exception {
    TestCa signer = namesakeOfMiddle().keyUsage(KeyUsage.cRLSign).valid(NOW, hour(2)).issueCa();
    Credential shown =
        Credential.ofChain(List.of(leaf.certificate(), middle.certificate(), signer.certificate()));
    X509CRL list = crl(signer, hour(9));
    assertHoldsUntil(hour(2), verifier(REFUSE_LEAF, list, crl(root, hour(3))), shown);
    assertHoldsUntil(hour(1), verifier(REFUSE_LEAF, list, crl(root, hour(1))), shown);
  }

  private CertificateDraft namesakeOfMiddle() {
    return root.draft(P_256).subject(middle.certificate().getSubjectX500Principal().getName());
  }

  @Test
  void mustStapleNeedsTheStapleWhateverTheCrlsSay() throws Exception {
    TestLeaf promising = Statuses.mustStaple(middle.draft(P_256).names(HOST)).issue();
    ocsp.subject = promising.certificate();
    Credential shown = stapled(Credential.ofChain(promising.chain()), hour(1));
    assertHoldsUntil(hour(1), verifier(ACCEPT), shown);
    assertHoldsUntil(hour(1), verifier(REFUSE_LEAF, crl(middle, hour(2))), shown);
  }

  @Test
  void aStapleEndsAfterSevenDaysOrWithItsDelegate() throws Exception {
    ocsp.thisUpdate = NOW;
    assertHoldsUntil(hour(7 * 24), verifier(REFUSE_LEAF), stapled(bare, null));
    ocsp.responder =
        middle.draft(P_256).purposes(KeyPurposeId.id_kp_OCSPSigning).valid(NOW, hour(1)).issue();
    assertHoldsUntil(hour(1), verifier(REFUSE_LEAF), stapled(bare, hour(2)));
  }

  @Test
  void onlyTheAcceptedPathCounts() throws Exception {
    var key = middle.asLeaf().keyPair();
    TestCa revoked = namesakeOfMiddle().key(key).valid(NOW, hour(1)).issueCa();
    TestCa sound = namesakeOfMiddle().key(key).valid(NOW, hour(2)).issueCa();
    assertHoldsUntil(
        hour(2),
        verifier(ACCEPT, crl(root, hour(9), revoked.certificate())),
        Credential.ofChain(
            List.of(leaf.certificate(), revoked.certificate(), sound.certificate())));
  }

  @Test
  void aRememberedPathThatThePeerDidNotSendDoesNotCount() throws Exception {
    TestCa brief = namesakeOfMiddle().key(middle.asLeaf().keyPair()).valid(NOW, hour(1)).issueCa();
    ChainVerifier verifier = trusting(root);
    assertHoldsUntil(
        hour(1), verifier, Credential.ofChain(List.of(leaf.certificate(), brief.certificate())));
    assertHoldsUntil(hour(999), verifier, bare);
  }

  @Test
  void oneTrustedCertificateHoldsUntilItExpires() throws Exception {
    assertHoldsUntil(hour(999), PeerVerifier.selfSigned(leaf.certificate()), bare);
  }

  @Test
  void aCredentialTellsWhenItsStapleLapses() throws Exception {
    assertEquals(Optional.of(hour(1)), stapled(bare, hour(1)).ocspNextUpdate());
    assertEquals(Optional.empty(), stapled(bare, null).ocspNextUpdate());
    assertEquals(Optional.empty(), bare.withOcspResponse(new byte[3]).ocspNextUpdate());
    assertEquals(Optional.empty(), bare.ocspNextUpdate());
  }

  @ParameterizedTest
  @EnumSource(ProtocolVersion.class)
  void resumptionEndsWithAMustStapleResponse(ProtocolVersion version) throws Exception {
    TestLeaf promising = Statuses.mustStaple(middle.draft(P_256).names(Peers.NAME)).issue();
    ocsp.subject = promising.certificate();
    ocsp.nextUpdate = hour(1);
    Identity identity = Peers.identity(promising).withOcspResponse(ocsp.encode());
    Link late =
        afterResumingUntilTheHour(
            Peers.client(version).verifier(trusting(root)),
            ServerConfig.builder(Peers.PROVIDER).identity(identity));
    late.assertClientRefuses(REVOCATION_UNKNOWN, Alert.CERTIFICATE_UNKNOWN);
  }

  @ParameterizedTest
  @EnumSource(ProtocolVersion.class)
  void resumptionEndsWithTheCrlThatVouchedForTheClient(ProtocolVersion version) throws Exception {
    Link late =
        afterResumingUntilTheHour(
            Peers.client(version).identity(Peers.identity(leaf)),
            Peers.server().requireClientCertificate(verifier(REFUSE_LEAF, crl(middle, hour(1)))));
    late.assertServerRefuses(REVOCATION_UNKNOWN, Alert.CERTIFICATE_UNKNOWN);
  }

  private static Link afterResumingUntilTheHour(
      ClientConfig.Builder connecting, ServerConfig.Builder serving) throws TlsException {
    var now = new AtomicReference<>(NOW);
    ClientConfig client = connecting.clock(now::get).build();
    ServerConfig server = serving.clock(now::get).build();
    Link.of(client, server).connect();
    now.set(hour(1).minusSeconds(10));
    assertTrue(Link.of(client, server).connect().clientInfo().isResumed());
    now.set(hour(1));
    return Link.of(client, server);
  }
}
