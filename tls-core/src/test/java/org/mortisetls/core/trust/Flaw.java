package org.mortisetls.core.trust;

import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.KeyAlgorithm.RSA;
import static org.mortisetls.api.error.CertificateProblem.BAD_CERTIFICATE_SIGNATURE;
import static org.mortisetls.api.error.CertificateProblem.BAD_OCSP_RESPONSE;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_EXPIRED;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_NOT_YET_VALID;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_REVOKED;
import static org.mortisetls.api.error.CertificateProblem.INVALID_PATH;
import static org.mortisetls.api.error.CertificateProblem.ISSUER_NOT_AUTHORIZED;
import static org.mortisetls.api.error.CertificateProblem.NAME_CONSTRAINT_VIOLATED;
import static org.mortisetls.api.error.CertificateProblem.NAME_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.PATH_TOO_COMPLEX;
import static org.mortisetls.api.error.CertificateProblem.PIN_MISMATCH;
import static org.mortisetls.api.error.CertificateProblem.REVOCATION_UNKNOWN;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_CRITICAL_EXTENSION;
import static org.mortisetls.api.error.CertificateProblem.UNKNOWN_ISSUER;
import static org.mortisetls.api.error.CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE;
import static org.mortisetls.api.error.CertificateProblem.WEAK_KEY;
import static org.mortisetls.api.error.CertificateProblem.WRONG_KEY_USAGE;
import static org.mortisetls.api.error.CertificateProblem.WRONG_PURPOSE;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.roots;
import static org.mortisetls.core.trust.Claims.trusting;

import java.security.KeyPair;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLeaf;

/**
 * A server's certificate with one thing wrong, and the verifier that must notice.
 *
 * @param fact words that the error has to contain
 * @param junkStaple whether bytes that are no OCSP response are stapled
 */
record Flaw(
    CertificateProblem problem,
    String fact,
    PeerVerifier verifier,
    TestLeaf leaf,
    boolean junkStaple) {
  private static final Instant Y2020 = Instant.parse("2020-01-01T00:00:00Z");
  private static final Instant Y2025 = Instant.parse("2025-01-01T00:00:00Z");
  private static final Instant Y2090 = Instant.parse("2090-01-01T00:00:00Z");
  private static final TestCa ROOT = TestCa.create();

  Flaw(CertificateProblem problem, String fact, PeerVerifier verifier, TestLeaf leaf) {
    this(problem, fact, verifier, leaf, false);
  }

  Credential credential() {
    Credential bare = Credential.ofChain(leaf.chain());
    return junkStaple ? bare.withOcspResponse(new byte[3]) : bare;
  }

  @Override
  public String toString() {
    return problem + ": " + fact;
  }

  static Stream<Flaw> all() throws Exception {
    return Stream.of(inTheLeaf(), inAnIssuer(), inConstraints(), inStatusAndPins())
        .flatMap(List::stream);
  }

  private static List<Flaw> inTheLeaf() {
    var unknown = new ASN1ObjectIdentifier("1.3.6.1.4.1.32473.1");
    return List.of(
        leaf(CERTIFICATE_EXPIRED, "expired at 2025-01-01T00:00:00Z", draft().valid(Y2020, Y2025)),
        leaf(CERTIFICATE_NOT_YET_VALID, "from 2090-01-01T00:00:00Z", draft().valid(Y2090, Y2090)),
        leaf(
            NAME_MISMATCH,
            "wanted " + HOST + ", found a.test, address ::1",
            draft().names("a.test", "::1")),
        leaf(NAME_MISMATCH, "common name does not count", ROOT.draft(P_256).subject("CN=" + HOST)),
        leaf(NAME_MISMATCH, "found " + HOST + "?.evil.test", draft().names(HOST + "\0.evil.test")),
        leaf(WRONG_KEY_USAGE, "lacks digitalSignature", draft().keyUsage(KeyUsage.keyAgreement)),
        leaf(
            WRONG_KEY_USAGE,
            "lacks digitalSignature",
            draft().extension(Extension.keyUsage, false, DERNull.INSTANCE)),
        leaf(WRONG_PURPOSE, "is for [clientAuth]", draft().purposes(KeyPurposeId.id_kp_clientAuth)),
        leaf(
            WRONG_PURPOSE,
            "is for []",
            draft().extension(Extension.extendedKeyUsage, false, DERNull.INSTANCE)),
        leaf(WEAK_KEY, "1024 bits", ROOT.draft(RSA).names(HOST).key(TestKeys.rsa(RSA, 1024))),
        leaf(
            UNKNOWN_CRITICAL_EXTENSION,
            "critical",
            draft().extension(unknown, true, DERNull.INSTANCE)),
        leaf(
            UNSUPPORTED_CERTIFICATE_SIGNATURE,
            "ECDSA with SHA-1",
            draft().signedWith("SHA1withECDSA")),
        leaf(UNKNOWN_ISSUER, "is self-signed", TestCa.selfSigned(P_256).names(HOST)),
        leaf(
            UNKNOWN_ISSUER,
            "1 root from the application",
            TestCa.create().draft(P_256).names(HOST)));
  }

  private static List<Flaw> inAnIssuer() {
    TestCa rsa = TestCa.create(RSA);
    TestCa weak = TestCa.selfSigned(RSA).key(TestKeys.rsa(RSA, 1024)).subject("CN=Weak").issueCa();
    TestCa noCa =
        TestCa.selfSigned(P_256)
            .subject("CN=No CA")
            .extension(Extension.basicConstraints, true, new BasicConstraints(false))
            .issueCa();
    TestCa flat =
        TestCa.selfSigned(P_256)
            .subject("CN=Flat")
            .extension(Extension.basicConstraints, true, new BasicConstraints(0))
            .issueCa();
    String rootName = ROOT.certificate().getSubjectX500Principal().getName();
    TestCa impostor = TestCa.selfSigned(P_256).subject(rootName).issueCa();
    // It claims the root's key identifier, but signs with its own key.
    var lying =
        new KeyPair(ROOT.certificate().getPublicKey(), impostor.asLeaf().keyPair().getPrivate());
    TestCa forger = TestCa.selfSigned(P_256).subject(rootName).key(lying).issueCa();
    var explicitPolicy = new DERSequence(new DERTaggedObject(false, 0, new ASN1Integer(0)));
    return List.of(
        leaf(UNKNOWN_ISSUER, "has another key", impostor.draft(P_256).names(HOST)),
        leaf(BAD_CERTIFICATE_SIGNATURE, "not signed by the key", forger.draft(P_256).names(HOST)),
        issuer(CERTIFICATE_EXPIRED, "CN=Issuer", issuer().valid(Y2020, Y2025)),
        issuer(ISSUER_NOT_AUTHORIZED, "keyCertSign", issuer().keyUsage(KeyUsage.cRLSign)),
        issuer(
            ISSUER_NOT_AUTHORIZED,
            "basicConstraints",
            issuer().extension(Extension.basicConstraints, true, new BasicConstraints(false))),
        issuer(WRONG_PURPOSE, "CN=Issuer", issuer().purposes(KeyPurposeId.id_kp_emailProtection)),
        issuer(UNSUPPORTED_CERTIFICATE_SIGNATURE, "SHA-1", issuer().signedWith("SHA1withECDSA")),
        issuer(
            INVALID_PATH,
            "policy",
            issuer().extension(Extension.policyConstraints, true, explicitPolicy)),
        new Flaw(
            UNSUPPORTED_CERTIFICATE_SIGNATURE,
            "RSA with MD5",
            trusting(rsa),
            rsa.draft(P_256).names(HOST).signedWith("MD5withRSA").issue()),
        new Flaw(WEAK_KEY, "CN=Weak", trusting(weak), weak.issue(P_256, HOST)),
        new Flaw(ISSUER_NOT_AUTHORIZED, "CN=No CA", trusting(noCa), noCa.issue(P_256, HOST)),
        new Flaw(
            ISSUER_NOT_AUTHORIZED,
            "pathLenConstraint",
            trusting(flat),
            flat.intermediate().issue(P_256, HOST)));
  }

  private static List<Flaw> inConstraints() {
    TestCa fenced =
        constrained(TestCa.selfSigned(P_256).subject("CN=Fenced"), dns("other.test"), null);
    GeneralSubtree[] noAddresses = {
      new GeneralSubtree(new GeneralName(GeneralName.iPAddress, "0.0.0.0/0"))
    };
    // A URI without a scheme makes the JDK overlook the whole extension that holds it.
    var badUri = new GeneralName(GeneralName.uniformResourceIdentifier, "no scheme");
    var spoiltNames =
        new GeneralNames(new GeneralName[] {new GeneralName(GeneralName.dNSName, HOST), badUri});
    var spoiltConstraints =
        new NameConstraints(dns("other.test"), new GeneralSubtree[] {new GeneralSubtree(badUri)});
    return List.of(
        leaf(
            INVALID_PATH,
            "subjectAltName",
            constrained(issuer(), dns("other.test"), null)
                .draft(P_256)
                .extension(Extension.subjectAlternativeName, false, DERNull.INSTANCE)),
        issuer(
            INVALID_PATH,
            "do not parse",
            issuer().extension(Extension.nameConstraints, false, DERNull.INSTANCE)),
        leaf(
            NAME_CONSTRAINT_VIOLATED,
            "with the host " + HOST,
            constrained(issuer(), dns("other.test"), null)
                .draft(P_256)
                .extension(Extension.subjectAlternativeName, false, spoiltNames)),
        issuer(
            NAME_CONSTRAINT_VIOLATED,
            "with the host " + HOST,
            issuer().extension(Extension.nameConstraints, false, spoiltConstraints)),
        outside(constrained(issuer(), null, dns("")), HOST),
        undone(dns("other.test"), "CN=Lower CA", HOST),
        undone(dns("other.test"), "CN=Upper CA", HOST),
        undone(
            new GeneralSubtree[] {
              new GeneralSubtree(new GeneralName(GeneralName.iPAddress, "10.0.0.0/8"))
            },
            "CN=Lower CA",
            HOST,
            "192.0.2.1"),
        new Flaw(
            NAME_CONSTRAINT_VIOLATED,
            "name constraints",
            trusting(fenced),
            fenced.issue(P_256, HOST)),
        outside(constrained(issuer(), dns("other.test"), null), HOST),
        outside(constrained(issuer(), null, dns("example.test")), HOST),
        outside(constrained(issuer(), null, dns(".example.test")), HOST),
        outside(constrained(issuer(), null, dns(HOST)), "*.example.test"),
        outside(constrained(issuer(), null, noAddresses), HOST, "192.0.2.1"));
  }

  private static List<Flaw> inStatusAndPins() throws Exception {
    TestLeaf leaf = draft().issue();
    TestCa lowest = ROOT;
    for (int i = 0; i < 9; i++) {
      lowest = lowest.intermediate();
    }
    var crl = List.of(Statuses.crl(ROOT, Y2090, leaf.certificate()));
    var otherPin = List.of(KeyPin.of(TestCa.create().certificate()));
    return List.of(
        new Flaw(PATH_TOO_COMPLEX, "within 10", trusting(ROOT), lowest.issue(P_256, HOST)),
        new Flaw(CERTIFICATE_REVOKED, "revoked at 2021", builder().crls(crl).build(), leaf),
        new Flaw(
            REVOCATION_UNKNOWN,
            "no CRL covers it",
            builder().unknownStatus(UnknownStatus.REFUSE).build(),
            leaf),
        new Flaw(
            BAD_OCSP_RESPONSE,
            "malformed",
            builder().unknownStatus(UnknownStatus.REFUSE_LEAF).build(),
            leaf,
            true),
        new Flaw(PIN_MISMATCH, "sha256/", builder().pins(otherPin).build(), leaf),
        new Flaw(
            PIN_MISMATCH, "the one trusted", PeerVerifier.selfSigned(ROOT.certificate()), leaf));
  }

  /** A CA that excludes all that its issuer permits. Under the issuer's name it is self-issued. */
  private static Flaw undone(GeneralSubtree[] permitted, String subject, String... names) {
    TestCa upper = constrained(ROOT.draft(P_256).subject("CN=Upper CA"), permitted, null);
    TestCa lower = constrained(upper.draft(P_256).subject(subject), null, permitted);
    TestLeaf leaf = lower.issue(P_256, names);
    var chain = List.of(leaf.certificate(), lower.certificate(), upper.certificate());
    return new Flaw(
        NAME_CONSTRAINT_VIOLATED,
        "CN=Upper CA",
        trusting(ROOT),
        new TestLeaf(P_256, leaf.keyPair(), chain));
  }

  static TestCa constrained(
      CertificateDraft draft, GeneralSubtree[] permitted, GeneralSubtree[] excluded) {
    return draft
        .extension(Extension.nameConstraints, true, new NameConstraints(permitted, excluded))
        .issueCa();
  }

  static GeneralSubtree[] dns(String name) {
    return new GeneralSubtree[] {new GeneralSubtree(new GeneralName(GeneralName.dNSName, name))};
  }

  private static ChainVerifier.Builder builder() {
    return ChainVerifier.builder(roots(ROOT));
  }

  private static CertificateDraft draft() {
    return ROOT.draft(P_256).names(HOST);
  }

  private static Flaw leaf(CertificateProblem problem, String fact, CertificateDraft leaf) {
    return new Flaw(problem, fact, trusting(ROOT), leaf.issue());
  }

  private static CertificateDraft issuer() {
    return ROOT.draft(P_256).subject("CN=Issuer");
  }

  private static Flaw issuer(CertificateProblem problem, String fact, CertificateDraft issuer) {
    return leaf(problem, fact, issuer.issueCa().draft(P_256).names(HOST));
  }

  private static Flaw outside(TestCa issuer, String... names) {
    return leaf(NAME_CONSTRAINT_VIOLATED, "CN=", issuer.draft(P_256).names(names));
  }
}
