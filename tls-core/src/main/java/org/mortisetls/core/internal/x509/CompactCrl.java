package org.mortisetls.core.internal.x509;

import java.io.ByteArrayInputStream;
import java.math.BigInteger;
import java.security.InvalidKeyException;
import java.security.NoSuchAlgorithmException;
import java.security.NoSuchProviderException;
import java.security.Principal;
import java.security.Provider;
import java.security.PublicKey;
import java.security.SignatureException;
import java.security.cert.CRLException;
import java.security.cert.Certificate;
import java.security.cert.X509CRL;
import java.security.cert.X509CRLEntry;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Set;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;
import org.mortisetls.api.internal.JdkHash;

/**
 * A CRL that takes about as much heap as its encoding, where the JDK's takes twenty times that. The
 * JDK parses a copy without the entries, and {@link CrlEntries} reads those in place.
 */
public final class CompactCrl extends X509CRL {
  private final SignedData signed;
  private final byte[] digest;
  private final X509CRL withoutEntries;
  private final CrlEntries entries;

  private CompactCrl(byte[] der) throws CryptoException, CRLException {
    signed = SignedData.parse(der);
    digest = JdkHash.sha256(der);
    byte[] data = signed.data();
    // RFC 5280 section 5.1: the entries follow one or two times, and no time comes earlier.
    DerReader fields = signed.fields();
    int first = CrlEntries.contentsOf(data, 0);
    int start = first;
    while (!Times.isNext(fields)) {
      start += fields.element().length;
    }
    while (Times.isNext(fields)) {
      start += fields.element().length;
    }
    int end = start;
    if (fields.nextIs(DerTag.SEQUENCE)) {
      for (DerReader list = fields.enter(DerTag.SEQUENCE); list.hasMore(); ) {
        list.skip();
      }
      end = CrlEntries.endOf(data, start);
    }
    byte[] extensions = fields.nextIs(DerTag.explicit(0)) ? fields.element() : new byte[0];
    fields.end();
    byte[] rest =
        signed.encodeWith(DerWriter.sequence(Arrays.copyOfRange(data, first, start), extensions));
    withoutEntries = (X509CRL) Certificates.factory().generateCRL(new ByteArrayInputStream(rest));
    entries =
        new CrlEntries(
            data,
            start == end ? end : CrlEntries.contentsOf(data, start),
            end,
            withoutEntries.getIssuerX500Principal());
  }

  /** Parses exactly one CRL in DER. The array is not kept. */
  public static CompactCrl parse(byte[] der) throws CryptoException {
    try {
      return new CompactCrl(der);
    } catch (CRLException | RuntimeException e) {
      throw new CryptoException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Takes nothing but the encoding from an object that some JCA provider made. */
  static CompactCrl adopt(X509CRL crl) throws CryptoException, CRLException {
    return crl instanceof CompactCrl ours ? ours : parse(crl.getEncoded());
  }

  SignedData signed() {
    return signed;
  }

  byte[] digest() {
    return digest;
  }

  CrlEntries entries() {
    return entries;
  }

  List<CrlEntry> entriesFor(X509Certificate certificate) {
    return entries.find(certificate.getIssuerX500Principal(), certificate.getSerialNumber());
  }

  private static @Nullable X509CRLEntry last(List<CrlEntry> found) {
    return found.isEmpty() ? null : found.get(found.size() - 1);
  }

  @Override
  public @Nullable X509CRLEntry getRevokedCertificate(BigInteger serialNumber) {
    return last(entries.find(getIssuerX500Principal(), serialNumber));
  }

  @Override
  public @Nullable X509CRLEntry getRevokedCertificate(X509Certificate certificate) {
    return last(entriesFor(certificate));
  }

  @Override
  public @Nullable Set<? extends X509CRLEntry> getRevokedCertificates() {
    return entries.isEmpty() ? null : Collections.unmodifiableSet(entries);
  }

  @Override
  public boolean isRevoked(Certificate certificate) {
    return certificate instanceof X509Certificate x509 && !entriesFor(x509).isEmpty();
  }

  @Override
  public byte[] getEncoded() {
    return signed.encodeWith(signed.data());
  }

  @Override
  public byte[] getTBSCertList() {
    return signed.data().clone();
  }

  @Override
  public void verify(PublicKey key)
      throws NoSuchAlgorithmException, InvalidKeyException, SignatureException {
    verify(key, (Provider) null);
  }

  @Override
  public void verify(PublicKey key, @Nullable String provider)
      throws NoSuchAlgorithmException,
          NoSuchProviderException,
          InvalidKeyException,
          SignatureException {
    verify(key, JcaVerification.provider(provider));
  }

  @Override
  public void verify(PublicKey key, @Nullable Provider provider)
      throws NoSuchAlgorithmException, InvalidKeyException, SignatureException {
    new JcaVerification(getSigAlgName(), getSigAlgParams(), provider)
        .verify(key, signed.data(), getSignature());
  }

  @Override
  public int getVersion() {
    return withoutEntries.getVersion();
  }

  @Override
  @SuppressWarnings("deprecation") // Abstract, so it must be there.
  public Principal getIssuerDN() {
    return withoutEntries.getIssuerDN();
  }

  @Override
  public X500Principal getIssuerX500Principal() {
    return withoutEntries.getIssuerX500Principal();
  }

  @Override
  public Date getThisUpdate() {
    return withoutEntries.getThisUpdate();
  }

  @Override
  public @Nullable Date getNextUpdate() {
    return withoutEntries.getNextUpdate();
  }

  @Override
  public byte[] getSignature() {
    return withoutEntries.getSignature();
  }

  @Override
  public String getSigAlgName() {
    return withoutEntries.getSigAlgName();
  }

  @Override
  public String getSigAlgOID() {
    return withoutEntries.getSigAlgOID();
  }

  @Override
  public byte @Nullable [] getSigAlgParams() {
    return withoutEntries.getSigAlgParams();
  }

  @Override
  public boolean hasUnsupportedCriticalExtension() {
    return withoutEntries.hasUnsupportedCriticalExtension();
  }

  @Override
  public @Nullable Set<String> getCriticalExtensionOIDs() {
    return withoutEntries.getCriticalExtensionOIDs();
  }

  @Override
  public @Nullable Set<String> getNonCriticalExtensionOIDs() {
    return withoutEntries.getNonCriticalExtensionOIDs();
  }

  @Override
  public byte @Nullable [] getExtensionValue(String oid) {
    return withoutEntries.getExtensionValue(oid);
  }

  @Override
  public String toString() {
    return "CRL of %s from %s with %d entries"
        .formatted(
            Printable.name(getIssuerX500Principal()), getThisUpdate().toInstant(), entries.size());
  }
}
