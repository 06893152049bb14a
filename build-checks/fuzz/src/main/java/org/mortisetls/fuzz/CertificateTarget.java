package org.mortisetls.fuzz;

import java.io.IOException;
import java.util.List;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.CertificatePolicies;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.PolicyInformation;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.core.trust.UnknownStatus;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/**
 * A chain, its stapled OCSP response and a CRL go to the verifier. Every signature passes, so that
 * a changed certificate still reaches the checks of names, constraints and revocation.
 */
final class CertificateTarget implements Target {
  private static final byte[] NONE = {};
  private static final List<ServerName> NAMES =
      List.of(ServerName.of("www." + Pki.NAME), ServerName.of("192.0.2.1"));

  private final ScratchFile scratch = new ScratchFile();

  CertificateTarget() throws IOException {}

  @Override
  public boolean accepts(byte[] input) throws IOException {
    return Refusals.passes(
        () -> {
          WireReader in = new WireReader(Outline.fill(input), "the input");
          byte[] ocsp = in.opaque24();
          byte[] crl = in.opaque24();
          Credential chain = Credential.parseChain(in.each(WireReader::opaque24));
          verify(ocsp.length == 0 ? chain : chain.withOcspResponse(ocsp), crl);
        });
  }

  private void verify(Credential credential, byte[] crl) throws IOException {
    credential.chainSchemes();
    ChainVerifier.Builder builder = ChainVerifier.builder(Pki.ROOTS);
    if (crl.length > 0) {
      try {
        builder
            .crls(KeyFiles.readCrls(scratch.holding(crl)))
            .unknownStatus(UnknownStatus.REFUSE_LEAF);
      } catch (ConfigException refusal) {
        // The chain is judged without the list.
      }
    }
    ChainVerifier verifier = builder.build();
    for (ServerName name : NAMES) {
      var unused =
          verifier.verify(
              PeerClaim.ofServer(
                  name, credential, KeyUse.DIGITAL_SIGNATURE, Pki.NOW, Transparent.PROVIDER));
    }
    var unused =
        verifier.verify(
            PeerClaim.ofClient(
                credential, KeyUse.DIGITAL_SIGNATURE, Pki.NOW, Transparent.PROVIDER));
  }

  @Override
  public List<byte[]> seeds() throws Exception {
    TestCa plain = Pki.draft(Pki.ROOT, KeyAlgorithm.P_256, "Plain CA").issueCa();
    TestCa rsa = Pki.draft(Pki.ROOT, KeyAlgorithm.RSA, "RSA CA").issueCa();
    TestCa constrained = constrained();
    TestLeaf responder =
        Pki.draft(plain, KeyAlgorithm.ED25519, "Responder")
            .purposes(KeyPurposeId.id_kp_OCSPSigning)
            .issue();
    var point =
        new DistributionPointName(
            new GeneralNames(new GeneralName(GeneralName.uniformResourceIdentifier, "urn:crl:1")));
    TestLeaf listed =
        leaf(plain)
            .extension(
                Extension.cRLDistributionPoints,
                false,
                new CRLDistPoint(
                    new DistributionPoint[] {new DistributionPoint(point, null, null)}))
            .issue();
    Extension scope =
        Extension.create(
            Extension.issuingDistributionPoint,
            true,
            new IssuingDistributionPoint(point, true, false));
    TestLeaf mustStaple =
        leaf(plain)
            .extension(
                new ASN1ObjectIdentifier("1.3.6.1.5.5.7.1.24"),
                false,
                new DERSequence(new ASN1Integer(5)))
            .issue();
    return List.of(
        seed(leaf(Pki.ROOT).issue(), NONE, NONE),
        seed(leaf(rsa).signedWith("SHA256withRSAandMGF1").issue(), NONE, NONE),
        seed(leaf(constrained).issue(), NONE, Statuses.crl(constrained)),
        seed(listed, NONE, Statuses.crl(plain, scope)),
        seed(listed, Statuses.ocsp(plain, plain.asLeaf(), listed), NONE),
        seed(mustStaple, Statuses.ocsp(plain, responder, mustStaple), NONE));
  }

  private static CertificateDraft leaf(TestCa issuer) {
    return Pki.draft(issuer, KeyAlgorithm.ED25519, "Leaf").names("*." + Pki.NAME, "192.0.2.1");
  }

  private static TestCa constrained() {
    GeneralSubtree[] permitted = {
      subtree(GeneralName.dNSName, Pki.NAME), subtree(GeneralName.iPAddress, "192.0.2.0/24")
    };
    GeneralSubtree[] excluded = {
      subtree(GeneralName.dNSName, "other.test"),
      subtree(GeneralName.rfc822Name, "other.test"),
      subtree(GeneralName.directoryName, "O=Other")
    };
    return Pki.draft(Pki.ROOT, KeyAlgorithm.ED25519, "Constrained CA")
        .extension(Extension.nameConstraints, true, new NameConstraints(permitted, excluded))
        .extension(
            Extension.certificatePolicies,
            false,
            new CertificatePolicies(new PolicyInformation(new ASN1ObjectIdentifier("2.5.29.32.0"))))
        .issueCa();
  }

  private static GeneralSubtree subtree(int kind, String name) {
    return new GeneralSubtree(new GeneralName(kind, name));
  }

  private static byte[] seed(TestLeaf leaf, byte[] ocsp, byte[] crl) {
    return Outliner.outline(
        WireWriter.encode(
            out -> {
              out.opaque24(ocsp).opaque24(crl);
              Credential.ofChain(leaf.chain()).encoded().forEach(out::opaque24);
            }));
  }
}
