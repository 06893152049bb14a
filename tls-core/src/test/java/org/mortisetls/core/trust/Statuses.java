package org.mortisetls.core.trust;

import static org.mortisetls.core.trust.Claims.NOW;

import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CRLConverter;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.operator.bc.BcDigestCalculatorProvider;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLeaf;

/** CRLs and OCSP responses, made by Bouncy Castle. */
final class Statuses {
  static final Date ISSUED = Date.from(Instant.parse("2021-01-01T00:00:00Z"));

  private Statuses() {}

  static X509CRL crl(TestCa issuer, Instant nextUpdate, X509Certificate... revoked)
      throws Exception {
    var builder = draft(issuer, nextUpdate);
    for (X509Certificate certificate : revoked) {
      builder.addCRLEntry(certificate.getSerialNumber(), ISSUED, 1);
    }
    return signed(issuer, builder);
  }

  static X509v2CRLBuilder draft(TestCa issuer, Instant nextUpdate) {
    return new JcaX509v2CRLBuilder(issuer.certificate(), ISSUED)
        .setNextUpdate(Date.from(nextUpdate));
  }

  static X509CRL signed(TestCa issuer, X509v2CRLBuilder draft) throws Exception {
    return new JcaX509CRLConverter().getCRL(draft.build(issuer.signer()));
  }

  static CertificateDraft mustStaple(CertificateDraft draft) {
    return draft.extension(
        new ASN1ObjectIdentifier("1.3.6.1.5.5.7.1.24"), false, new DERSequence(new ASN1Integer(5)));
  }

  /** An OCSP response that is sound until a test changes a field. */
  static final class Ocsp {
    TestCa issuer;
    X509Certificate subject;
    TestLeaf responder;
    CertificateStatus status = CertificateStatus.GOOD;
    Instant thisUpdate = NOW.minusSeconds(60);
    Instant nextUpdate = NOW.plusSeconds(60);
    String signature = "SHA256withECDSA";
    boolean namedByKey;
    Extensions extensions;

    /** Certificates to send ahead of the responder's. */
    final List<X509CertificateHolder> padding = new ArrayList<>();

    Ocsp(TestCa issuer, X509Certificate subject) {
      this.issuer = issuer;
      this.subject = subject;
      this.responder = issuer.asLeaf();
    }

    byte[] encode() throws Exception {
      var sha1 = new BcDigestCalculatorProvider().get(CertificateID.HASH_SHA1);
      X509CertificateHolder signer = new JcaX509CertificateHolder(responder.certificate());
      var id =
          new CertificateID(
              sha1, new JcaX509CertificateHolder(issuer.certificate()), subject.getSerialNumber());
      List<X509CertificateHolder> sent = new ArrayList<>(padding);
      if (!responder.equals(issuer.asLeaf())) {
        sent.add(signer);
      }
      var basic =
          new BasicOCSPRespBuilder(
                  namedByKey
                      ? new RespID(signer.getSubjectPublicKeyInfo(), sha1)
                      : new RespID(signer.getSubject()))
              .addResponse(
                  id,
                  status,
                  Date.from(thisUpdate),
                  nextUpdate == null ? null : Date.from(nextUpdate),
                  extensions)
              .build(
                  new JcaContentSignerBuilder(signature)
                      .setProvider(TestKeys.BC)
                      .build(responder.keyPair().getPrivate()),
                  sent.toArray(X509CertificateHolder[]::new),
                  Date.from(thisUpdate));
      return new OCSPRespBuilder().build(OCSPRespBuilder.SUCCESSFUL, basic).getEncoded();
    }
  }
}
