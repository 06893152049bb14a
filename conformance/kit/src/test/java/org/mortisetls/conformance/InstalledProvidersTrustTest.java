package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.KeyAlgorithm.RSA;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.conscrypt.Conscrypt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyPin;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.provider.bc.BouncyCastle;

/** Verdicts are the same whichever JCA provider parsed the objects, or is installed first. */
@ParameterizedClass
@CsvSource({"BC, false", "BC, true", "Conscrypt, false", "Conscrypt, true"})
class InstalledProvidersTrustTest {
  private static final CryptoProvider CRYPTO = BouncyCastle.provider();
  private static final Instant NOW = Instant.parse("2030-06-01T00:00:00Z");
  private static final String TRUSTED = "trusted";

  private final TestCa root = TestCa.create();

  @Parameter(0)
  String name;

  @Parameter(1)
  boolean installed;

  private Provider other;

  @BeforeEach
  void chooseProvider() {
    if (name.equals("BC")) {
      other = TestKeys.BC;
    } else {
      Providers.assumeNativeLibrariesLoad();
      other = Conscrypt.newProvider();
    }
  }

  /** Tests make their certificates first, as the fixtures depend on the installed providers. */
  private CertificateFactory parser() throws GeneralSecurityException {
    if (installed) {
      Security.insertProviderAt(other, 1);
    }
    return CertificateFactory.getInstance("X.509", other);
  }

  @AfterEach
  void uninstall() {
    Security.removeProvider(name);
  }

  private List<X509Certificate> parsed(List<X509Certificate> chain) throws Exception {
    List<X509Certificate> parsed = new ArrayList<>();
    for (X509Certificate each : chain) {
      var der = new ByteArrayInputStream(each.getEncoded());
      parsed.add((X509Certificate) parser().generateCertificate(der));
    }
    return parsed;
  }

  private ChainVerifier.Builder trusting(TestCa authority) throws Exception {
    return ChainVerifier.builder(TrustRoots.of(parsed(List.of(authority.certificate()))));
  }

  private String verdict(PeerVerifier verifier, TestLeaf leaf) throws Exception {
    Credential shown = Credential.ofChain(parsed(leaf.chain()));
    try {
      verifier.verify(PeerClaim.ofClient(shown, KeyUse.DIGITAL_SIGNATURE, NOW, CRYPTO));
      return TRUSTED;
    } catch (TlsException refusal) {
      return refusal.reason().name();
    }
  }

  private static GeneralNames names(TestCa authority) {
    byte[] subject = authority.certificate().getSubjectX500Principal().getEncoded();
    return new GeneralNames(new GeneralName(X500Name.getInstance(subject)));
  }

  @Test
  void anIndirectCrlRevokesUnderTheIssuerThatItNames(@TempDir Path folder) throws Exception {
    TestCa middle = root.intermediate();
    var points =
        new CRLDistPoint(new DistributionPoint[] {new DistributionPoint(null, null, names(root))});
    CertificateDraft draft =
        middle.draft(P_256).extension(Extension.cRLDistributionPoints, false, points);
    TestLeaf underRoot = draft.issue();
    TestLeaf naming = draft.issue();
    TestLeaf following = draft.issue();
    Date issued = Date.from(NOW);
    var issuer = new Extensions(Extension.create(Extension.certificateIssuer, true, names(middle)));
    var indirect = new IssuingDistributionPoint(null, false, false, null, true, false);
    byte[] der =
        new X509v2CRLBuilder(X500Name.getInstance(names(root).getNames()[0].getName()), issued)
            .setNextUpdate(Date.from(NOW.plusSeconds(60)))
            .addExtension(Extension.issuingDistributionPoint, true, indirect)
            .addCRLEntry(underRoot.certificate().getSerialNumber(), issued, 0)
            .addCRLEntry(naming.certificate().getSerialNumber(), issued, issuer)
            .addCRLEntry(following.certificate().getSerialNumber(), issued, 0)
            .addCRLEntry(middle.certificate().getSerialNumber(), issued, 0)
            .build(root.signer())
            .getEncoded();
    for (List<X509CRL> crls :
        List.of(
            List.of((X509CRL) parser().generateCRL(new ByteArrayInputStream(der))),
            KeyFiles.readCrls(Files.write(folder.resolve("crl"), der)))) {
      ChainVerifier verifier = trusting(root).crls(crls).build();
      assertEquals(TRUSTED, verdict(verifier, underRoot));
      assertEquals("CERTIFICATE_REVOKED", verdict(verifier, naming));
      assertEquals("CERTIFICATE_REVOKED", verdict(verifier, following));
    }
  }

  @Test
  void pathsAreJudgedAlike() throws Exception {
    GeneralSubtree[] corp = {new GeneralSubtree(new GeneralName(GeneralName.dNSName, "corp.test"))};
    TestCa fenced =
        root.draft(RSA)
            .subject("CN=Fenced")
            .extension(Extension.nameConstraints, true, new NameConstraints(corp, null))
            .issueCa();
    List<TestLeaf> leaves =
        List.of(
            fenced.issue(P_256, "a.corp.test"),
            fenced.draft(P_256).signedWith("SHA256withRSAandMGF1").issue(),
            fenced.issue(P_256, "a.other.test"),
            root.draft(RSA).key(TestKeys.rsa(RSA, 1024)).issue(),
            root.draft(P_256).purposes(KeyPurposeId.id_kp_serverAuth).issue(),
            root.draft(P_256).extension(Extension.auditIdentity, true, DERNull.INSTANCE).issue());
    ChainVerifier verifier = trusting(root).build();
    List<String> verdicts = new ArrayList<>();
    for (TestLeaf leaf : leaves) {
      verdicts.add(verdict(verifier, leaf));
    }
    assertEquals(
        List.of(
            TRUSTED,
            TRUSTED,
            "NAME_CONSTRAINT_VIOLATED",
            "WEAK_KEY",
            "WRONG_PURPOSE",
            "UNKNOWN_CRITICAL_EXTENSION"),
        verdicts);
  }

  @Test
  void pinsAndSingleCertificatesGoByTheEncoding() throws Exception {
    TestLeaf leaf = root.issue(P_256);
    TestLeaf stranger = root.issue(P_256);
    X509Certificate given = parsed(leaf.chain()).get(0);
    for (PeerVerifier verifier :
        List.of(
            PeerVerifier.selfSigned(given),
            trusting(root).pins(List.of(KeyPin.of(given))).build())) {
      assertEquals(TRUSTED, verdict(verifier, leaf));
      assertEquals("PIN_MISMATCH", verdict(verifier, stranger));
    }
  }
}
