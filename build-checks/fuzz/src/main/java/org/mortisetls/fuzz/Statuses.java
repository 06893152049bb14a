package org.mortisetls.fuzz;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Date;
import org.bouncycastle.asn1.x509.CRLNumber;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.operator.bc.BcDigestCalculatorProvider;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

/** CRLs and OCSP responses that are current at {@link Pki#NOW}. */
final class Statuses {
  private static final Date ISSUED = Date.from(Pki.NOW.minusSeconds(3600));
  private static final Date DUE = Date.from(Pki.NOW.plusSeconds(3600));

  private Statuses() {}

  /** Revokes a serial number that no seed has. */
  static byte[] crl(TestCa issuer, Extension... extensions) throws IOException {
    var builder = new JcaX509v2CRLBuilder(issuer.certificate(), ISSUED).setNextUpdate(DUE);
    builder.addCRLEntry(BigInteger.valueOf(999), ISSUED, CRLReason.keyCompromise);
    builder.addExtension(Extension.cRLNumber, false, new CRLNumber(BigInteger.ONE));
    for (Extension extension : extensions) {
      builder.addExtension(extension);
    }
    return builder.build(issuer.signer()).getEncoded();
  }

  /** Calls {@code leaf} good. */
  static byte[] ocsp(TestCa issuer, TestLeaf responder, TestLeaf leaf) throws Exception {
    var sha1 = new BcDigestCalculatorProvider().get(CertificateID.HASH_SHA1);
    X509CertificateHolder signer = new JcaX509CertificateHolder(responder.certificate());
    var id =
        new CertificateID(
            sha1,
            new JcaX509CertificateHolder(issuer.certificate()),
            leaf.certificate().getSerialNumber());
    boolean delegated = !responder.equals(issuer.asLeaf());
    var basic =
        new BasicOCSPRespBuilder(
                delegated
                    ? new RespID(signer.getSubjectPublicKeyInfo(), sha1)
                    : new RespID(signer.getSubject()))
            .addResponse(id, CertificateStatus.GOOD, ISSUED, DUE)
            .build(
                responder.signer(),
                delegated ? new X509CertificateHolder[] {signer} : null,
                ISSUED);
    return new OCSPRespBuilder().build(OCSPRespBuilder.SUCCESSFUL, basic).getEncoded();
  }
}
