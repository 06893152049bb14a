package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.BAD_OCSP_RESPONSE;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_REVOKED;
import static org.mortisetls.api.error.CertificateProblem.PATH_TOO_COMPLEX;
import static org.mortisetls.api.error.CertificateProblem.REVOCATION_UNKNOWN;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_ISSUER;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.NOW;
import static org.mortisetls.core.trust.Claims.assertRefused;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.roots;
import static org.mortisetls.core.trust.Claims.server;
import static org.mortisetls.core.trust.Claims.trusting;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.security.cert.X509CRL;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AuthorityInformationAccess;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.CRLNumber;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.jcajce.JcaX509CRLConverter;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

class RevocationTest {
  private static final Instant LATER = NOW.plusSeconds(60);

  private final TestCa root = TestCa.create();
  private final TestCa middle = root.intermediate();
  private final TestLeaf leaf = middle.issue(P_256, HOST);
  private final Statuses.Ocsp ocsp = new Statuses.Ocsp(middle, leaf.certificate());
  private final ChainVerifier lenient = trusting(root);
  private final ChainVerifier strict = builder().unknownStatus(UnknownStatus.REFUSE_LEAF).build();

  private ChainVerifier.Builder builder() {
    return ChainVerifier.builder(roots(root));
  }

  private PeerClaim stapled(byte[] response) {
    return server(Credential.ofChain(leaf.chain()).withOcspResponse(response), NOW);
  }

  private CertificateDraft delegateOf(TestCa issuer) {
    return issuer.draft(P_256).subject("CN=Responder").purposes(KeyPurposeId.id_kp_OCSPSigning);
  }

  private void assertUnknown(String why, byte[] response) throws TlsException {
    assertTrusted(lenient, stapled(response));
    assertRefused(REVOCATION_UNKNOWN, why, strict, stapled(response));
  }

  private void assertUnusable(String why, byte[] response) throws TlsException {
    assertTrusted(lenient, stapled(response));
    assertRefused(BAD_OCSP_RESPONSE, why, strict, stapled(response));
  }

  @Test
  void crlsMustCoverTheWholePathUnlessThePolicySaysOtherwise() throws Exception {
    PeerClaim claim = server(leaf.chain());
    List<X509CRL> forLeaf = List.of(Statuses.crl(middle, LATER));
    List<X509CRL> forMiddle = List.of(Statuses.crl(root, LATER));
    assertTrusted(builder().crls(forLeaf).crls(forMiddle).build(), claim);
    assertRefused(REVOCATION_UNKNOWN, "Test CA", builder().crls(forLeaf).build(), claim);
    assertTrusted(builder().crls(forLeaf).unknownStatus(UnknownStatus.REFUSE_LEAF).build(), claim);
    assertTrusted(builder().crls(forMiddle).unknownStatus(UnknownStatus.ACCEPT).build(), claim);
    assertNotEquals(
        Arrays.toString(builder().crls(forLeaf).build().policyId().orElseThrow()),
        Arrays.toString(builder().crls(forMiddle).build().policyId().orElseThrow()));
  }

  @Test
  void aStaleCrlRevokesButDoesNotVouch() throws Exception {
    Instant past = NOW.minusSeconds(1);
    var revoking = builder().crls(List.of(Statuses.crl(root, past, middle.certificate())));
    assertRefused(CERTIFICATE_REVOKED, "Test CA", revoking.build(), server(leaf.chain()));
    var silent = builder().crls(List.of(Statuses.crl(middle, past)));
    assertRefused(REVOCATION_UNKNOWN, "to " + past, silent.build(), server(leaf.chain()));
  }

  @Test
  void aDeltaWithoutItsBaseRevokesButDoesNotVouch() throws Exception {
    var delta =
        new JcaX509v2CRLBuilder(middle.certificate(), Statuses.ISSUED)
            .setNextUpdate(Date.from(LATER))
            .addExtension(Extension.cRLNumber, false, new CRLNumber(BigInteger.TEN))
            .addExtension(Extension.deltaCRLIndicator, true, new CRLNumber(BigInteger.TWO))
            .addCRLEntry(leaf.certificate().getSerialNumber(), Statuses.ISSUED, 1);
    var crls = List.of(new JcaX509CRLConverter().getCRL(delta.build(middle.signer())));
    assertRefused(
        CERTIFICATE_REVOKED,
        "the CRL",
        builder().crls(crls).unknownStatus(UnknownStatus.ACCEPT).build(),
        server(leaf.chain()));
    assertRefused(
        REVOCATION_UNKNOWN,
        "no CRL",
        builder().crls(crls).build(),
        server(middle.issue(P_256, HOST).chain()));
  }

  @Test
  void aGoodStapleDoesNotOutvoteACrl() throws Exception {
    var verifier = builder().crls(List.of(Statuses.crl(middle, LATER, leaf.certificate()))).build();
    assertRefused(CERTIFICATE_REVOKED, "the CRL", verifier, stapled(ocsp.encode()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theIssuerOrItsDelegateVouches(boolean namedByKey) throws Exception {
    ocsp.namedByKey = namedByKey;
    assertTrusted(strict, stapled(ocsp.encode()));
    ocsp.responder = delegateOf(middle).issue();
    assertTrusted(strict, stapled(ocsp.encode()));
  }

  @Test
  void aRevokedStapleRefusesEvenARememberedPath() throws Exception {
    assertTrusted(lenient, stapled(ocsp.encode()));
    ocsp.status = new RevokedStatus(Statuses.ISSUED, 1);
    assertRefused(CERTIFICATE_REVOKED, "revoked at 2021-01-01", lenient, stapled(ocsp.encode()));
  }

  @Test
  void nobodyElseMayRespond() throws Exception {
    for (TestLeaf responder :
        List.of(
            leaf,
            root.asLeaf(),
            delegateOf(root).issue(),
            delegateOf(middle).purposes(KeyPurposeId.anyExtendedKeyUsage).issue(),
            delegateOf(middle).keyUsage(KeyUsage.keyAgreement).issue(),
            delegateOf(middle).valid(Instant.EPOCH, NOW.minusSeconds(1)).issue(),
            delegateOf(namesakeOfMiddle()).issue())) {
      ocsp.responder = responder;
      assertUnusable("signed by neither", ocsp.encode());
    }
  }

  @Test
  void theResponseMustBeAboutThisLeafOfThisIssuer() throws Exception {
    ocsp.subject = middle.issue(P_256).certificate();
    assertUnusable("not about", ocsp.encode());
    ocsp.subject = leaf.certificate();
    ocsp.issuer = namesakeOfMiddle();
    assertUnusable("not about", ocsp.encode());
  }

  private TestCa namesakeOfMiddle() {
    return root.draft(P_256)
        .subject(middle.certificate().getSubjectX500Principal().getName())
        .issueCa();
  }

  @Test
  void aCriticalExtensionSpoilsTheResponse() throws Exception {
    ocsp.extensions =
        new Extensions(Extension.create(Extension.auditIdentity, true, DERNull.INSTANCE));
    assertUnusable("critical", ocsp.encode());
  }

  @Test
  void noChangedByteLeavesAResponseGood() throws Exception {
    byte[] good = ocsp.encode();
    assertTrusted(strict, stapled(good));
    for (int i = 0; i < good.length; i++) {
      byte[] changed = good.clone();
      changed[i] = (byte) (changed[i] ^ 0x04);
      assertThrows(TlsException.class, () -> strict.verify(stapled(changed)), "byte " + i);
      assertTrusted(lenient, stapled(changed));
    }
  }

  @Test
  void someResponsesLeaveTheStatusUnknown() throws Exception {
    assertUnknown(
        "failure of the responder",
        new OCSPRespBuilder().build(OCSPRespBuilder.TRY_LATER, null).getEncoded());
    ocsp.status = new org.bouncycastle.cert.ocsp.UnknownStatus();
    assertUnknown("does not know it", ocsp.encode());
    ocsp.status = CertificateStatus.GOOD;
    ocsp.nextUpdate = NOW;
    assertUnknown("to " + NOW, ocsp.encode());
    ocsp.nextUpdate = null;
    ocsp.thisUpdate = NOW.minus(Duration.ofDays(8));
    assertUnknown("holds only", ocsp.encode());
    ocsp.thisUpdate = NOW.plusSeconds(600);
    assertUnknown("holds only", ocsp.encode());
    ocsp.thisUpdate = NOW;
    ocsp.signature = "SHA1withECDSA";
    assertUnknown("not accepted", ocsp.encode());
  }

  @Test
  void aCrlStandsInForABadStaple() throws Exception {
    var crls = List.of(Statuses.crl(middle, LATER), Statuses.crl(root, LATER));
    assertTrusted(builder().crls(crls).build(), stapled(new byte[3]));
  }

  @Test
  void aForgedRevocationCountsForNothing() throws Exception {
    ocsp.status = new RevokedStatus(Statuses.ISSUED, 1);
    ocsp.responder = delegateOf(namesakeOfMiddle()).issue();
    assertUnusable("signed by neither", ocsp.encode());
  }

  @Test
  void anAuthenticRevocationOutlastsWhatWouldSpoilAGoodResponse() throws Exception {
    ocsp.status = new RevokedStatus(Statuses.ISSUED, 1);
    ocsp.nextUpdate = NOW.minusSeconds(1);
    ocsp.extensions =
        new Extensions(Extension.create(Extension.auditIdentity, true, DERNull.INSTANCE));
    ocsp.responder = delegateOf(middle).valid(Instant.EPOCH, NOW.minusSeconds(1)).issue();
    // The JDK cannot read a certificate with neither a subject nor other names.
    ocsp.padding.add(
        new JcaX509v3CertificateBuilder(
                new X500Name("CN=Issuer"),
                BigInteger.ONE,
                Statuses.ISSUED,
                Statuses.ISSUED,
                new X500Name(""),
                leaf.keyPair().getPublic())
            .build(root.signer()));
    assertRefused(CERTIFICATE_REVOKED, "OCSP response", lenient, stapled(ocsp.encode()));
  }

  @Test
  void aStapleFullOfFalseDelegatesHidesNothingAndCostsThePathNothing() throws Exception {
    TestCa forger = namesakeOfMiddle();
    for (int i = 0; i < 101; i++) {
      ocsp.padding.add(new JcaX509CertificateHolder(delegateOf(forger).issue().certificate()));
    }
    ocsp.responder = delegateOf(middle).issue();
    byte[] padded = ocsp.encode();
    assertUnusable("too many possible signers", padded);
    X509CRL forLeaf = Statuses.crl(middle, LATER);
    var vouching = List.of(forLeaf, Statuses.crl(root, LATER));
    assertTrusted(builder().crls(vouching).build(), stapled(padded));
    var revoking = List.of(forLeaf, Statuses.crl(root, LATER, middle.certificate()));
    assertRefused(
        CERTIFICATE_REVOKED, "the CRL", builder().crls(revoking).build(), stapled(padded));
    ocsp.status = new RevokedStatus(Statuses.ISSUED, 1);
    assertRefused(PATH_TOO_COMPLEX, "signature checks", lenient, stapled(ocsp.encode()));
  }

  @Test
  void mustStapleIsHeldToItsWord() throws Exception {
    TestLeaf promising = Statuses.mustStaple(middle.draft(P_256).names(HOST)).issue();
    assertRefused(REVOCATION_UNKNOWN, "must-staple", lenient, server(promising.chain()));
    assertRefused(
        BAD_OCSP_RESPONSE,
        "must-staple, but the stapled OCSP response does not count: it is not about",
        lenient,
        server(Credential.ofChain(promising.chain()).withOcspResponse(ocsp.encode()), NOW));
    ocsp.subject = promising.certificate();
    assertTrusted(
        lenient,
        server(Credential.ofChain(promising.chain()).withOcspResponse(ocsp.encode()), NOW));
  }

  @Test
  void theUrlsInACertificateAreNeverFollowed() throws Exception {
    try (var listener = ServerSocketChannel.open()) {
      listener
          .bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0))
          .configureBlocking(false);
      var url =
          new GeneralName(
              GeneralName.uniformResourceIdentifier,
              "http://127.0.0.1:" + listener.socket().getLocalPort());
      AccessDescription[] access = {
        new AccessDescription(AccessDescription.id_ad_ocsp, url),
        new AccessDescription(AccessDescription.id_ad_caIssuers, url)
      };
      DistributionPoint[] points = {
        new DistributionPoint(new DistributionPointName(new GeneralNames(url)), null, null)
      };
      TestLeaf pointing =
          middle
              .draft(P_256)
              .names(HOST)
              .extension(
                  Extension.authorityInfoAccess, false, new AuthorityInformationAccess(access))
              .extension(Extension.cRLDistributionPoints, false, new CRLDistPoint(points))
              .issue();
      ChainVerifier verifier = builder().crls(List.of(Statuses.crl(root, LATER))).build();
      assertRefused(REVOCATION_UNKNOWN, "no CRL", verifier, server(pointing.chain()));
      assertRefused(
          UNKNOWN_ISSUER, "did not send", verifier, server(List.of(pointing.certificate())));
      assertNull(listener.accept());
    }
  }
}
