package org.mortisetls.core.trust;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.KeyAlgorithm.RSA;
import static org.mortisetls.api.error.CertificateProblem.BAD_CERTIFICATE_SIGNATURE;
import static org.mortisetls.api.error.CertificateProblem.MALFORMED_CERTIFICATE;
import static org.mortisetls.api.error.CertificateProblem.UNSUPPORTED_CERTIFICATE_SIGNATURE;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.assertRefused;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.server;
import static org.mortisetls.core.trust.Claims.trusting;

import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestKeys;

/** Certificates that real tools make, in algorithms and forms that TLS itself does not use. */
class UnusualCertificatesTest {
  private static final TestCa RSA_ROOT = TestCa.create(RSA);
  private static final X9ECParameters CURVE = ECNamedCurveTable.getByName("P-256");

  private final TestCa root = TestCa.create();

  /** Signs a certificate again, with another key in it if one is given, and returns the DER. */
  private static byte[] reissue(
      X509Certificate model, SubjectPublicKeyInfo key, ContentSigner signer) throws Exception {
    var old = new X509CertificateHolder(model.getEncoded());
    var builder =
        new X509v3CertificateBuilder(
            old.getIssuer(),
            old.getSerialNumber(),
            old.getNotBefore(),
            old.getNotAfter(),
            old.getSubject(),
            key == null ? old.getSubjectPublicKeyInfo() : key);
    for (var oid : old.getExtensions().getExtensionOIDs()) {
      builder.addExtension(old.getExtension(oid));
    }
    return builder.build(signer).getEncoded();
  }

  private static byte[] signedWithPss(String hash, int salt) throws Exception {
    var parameters = new PSSParameterSpec(hash, "MGF1", new MGF1ParameterSpec(hash), salt, 1);
    ContentSigner signer =
        new JcaContentSignerBuilder("RSAPSS", parameters)
            .setProvider(TestKeys.BC)
            .build(RSA_ROOT.asLeaf().keyPair().getPrivate());
    return reissue(RSA_ROOT.issue(P_256, HOST).certificate(), null, signer);
  }

  private static PeerClaim sending(byte[]... chain) throws TlsException {
    return server(Credential.parseChain(List.of(chain)), Claims.NOW);
  }

  /** 222 is the longest for SHA-256 and 2,048 bits. */
  @ParameterizedTest
  @ValueSource(ints = {0, 20, 32, 222})
  void aPssSaltMayHaveAnyLength(int salt) throws Exception {
    byte[] leaf = signedWithPss("SHA-256", salt);
    assertTrusted(trusting(RSA_ROOT), sending(leaf));
    leaf[leaf.length - 1] ^= 1;
    assertRefused(BAD_CERTIFICATE_SIGNATURE, "not signed", trusting(RSA_ROOT), sending(leaf));
  }

  @Test
  void refusedPssParametersAreNamed() throws Exception {
    assertRefused(
        UNSUPPORTED_CERTIFICATE_SIGNATURE,
        "RSASSA-PSS with SHA-1, MGF1 over it and a salt of 32 bytes",
        trusting(RSA_ROOT),
        sending(signedWithPss("SHA-1", 32)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"brainpoolP256r1", "brainpoolP384r1", "brainpoolP512r1", "secp256k1"})
  void aRootOnAnotherCurveIsRefusedForItsCurve(String curve) throws Exception {
    var generator = KeyPairGenerator.getInstance("EC", TestKeys.BC);
    generator.initialize(new ECGenParameterSpec(curve));
    KeyPair key = generator.generateKeyPair();
    TestCa other = TestCa.selfSigned(P_256).subject("CN=Other").key(key).issueCa();
    assertRefused(
        UNSUPPORTED_CERTIFICATE_SIGNATURE,
        curve,
        trusting(other),
        server(other.issue(P_256, HOST).chain()));
  }

  private static SubjectPublicKeyInfo inForm(String form, X509Certificate certificate) {
    var usual = SubjectPublicKeyInfo.getInstance(certificate.getPublicKey().getEncoded());
    byte[] point = usual.getPublicKeyData().getOctets();
    return form.equals("compressed point")
        ? new SubjectPublicKeyInfo(
            usual.getAlgorithm(), CURVE.getCurve().decodePoint(point).getEncoded(true))
        : new SubjectPublicKeyInfo(
            new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, CURVE), point);
  }

  @ParameterizedTest
  @ValueSource(strings = {"compressed point", "explicit curve parameters"})
  void anUnusualFormOfKeyIsNamedAndMattersOnlyOnThePath(String form) throws Exception {
    TestCa middle = root.intermediate();
    X509Certificate leaf = middle.issue(P_256, HOST).certificate();
    byte[] oddLeaf = reissue(leaf, inForm(form, leaf), middle.signer());
    TlsException refusal = assertThrows(TlsException.class, () -> sending(oddLeaf));
    assertEquals(MALFORMED_CERTIFICATE, refusal.reason());
    assertTrue(refusal.getMessage().contains(form), refusal.getMessage());

    X509Certificate issuer = middle.certificate();
    byte[] odd = reissue(issuer, inForm(form, issuer), root.signer());
    assertRefused(
        UNSUPPORTED_CERTIFICATE_SIGNATURE, form, trusting(root), sending(leaf.getEncoded(), odd));
    PeerClaim withStray = sending(leaf.getEncoded(), odd, issuer.getEncoded());
    assertTrusted(trusting(root), withStray);

    X509Certificate stray = withStray.credential().chain().get(1);
    assertArrayEquals(odd, stray.getEncoded());
    assertArrayEquals(inForm(form, issuer).getEncoded(), stray.getPublicKey().getEncoded());
    stray.verify(root.certificate().getPublicKey());
    assertThrows(SignatureException.class, () -> stray.verify(leaf.getPublicKey()));
  }

  /** RFC 5280 asks the CA to make it critical, but the flag changes nothing for us. */
  @Test
  void aLeafWithoutASubjectNeedNotMarkItsNamesCritical() throws Exception {
    var names = new GeneralNames(new GeneralName(GeneralName.dNSName, HOST));
    var model = new X509CertificateHolder(root.issue(P_256).certificate().getEncoded());
    byte[] leaf =
        new X509v3CertificateBuilder(
                model.getIssuer(),
                model.getSerialNumber(),
                model.getNotBefore(),
                model.getNotAfter(),
                new X500Name(""),
                model.getSubjectPublicKeyInfo())
            .addExtension(Extension.subjectAlternativeName, false, names)
            .build(root.signer())
            .getEncoded();
    assertTrusted(trusting(root), sending(leaf));
  }

  @Test
  void aRootsOwnSignatureDoesNotMatterEvenIfItHasConstraints() throws Exception {
    TestCa old =
        Flaw.constrained(
            TestCa.selfSigned(RSA).subject("CN=Old").signedWith("MD5withRSA"),
            Flaw.dns(HOST),
            null);
    assertTrusted(trusting(old), server(old.issue(P_256, HOST).chain()));
  }
}
