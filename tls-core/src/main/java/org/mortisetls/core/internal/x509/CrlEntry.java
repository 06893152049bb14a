package org.mortisetls.core.internal.x509;

import java.math.BigInteger;
import java.security.cert.CRLReason;
import java.security.cert.X509CRLEntry;
import java.time.Instant;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;

/** One revoked certificate, decoded when it is asked for (RFC 5280 sections 5.1.2.6 and 5.3). */
final class CrlEntry extends X509CRLEntry {
  private static final String REASON_CODE = "2.5.29.21";
  private static final String CERTIFICATE_ISSUER = "2.5.29.29";
  private static final List<CRLReason> REASONS_BY_CODE = List.of(CRLReason.values());

  private final byte[] encoded;
  private final BigInteger serialNumber;
  private final Instant revokedAt;
  private final List<EncodedExtension> extensions;
  private @Nullable CRLReason reason;
  private List<X500Principal> issuers;
  private boolean hasUnknownCritical;

  /**
   * Decodes an entry.
   *
   * @param inherited the issuer names that hold unless the entry has its own
   */
  CrlEntry(byte[] encoded, List<X500Principal> inherited) throws CryptoException {
    this.encoded = encoded;
    DerReader fields = DerReader.only(DerTag.SEQUENCE, encoded);
    serialNumber = fields.integer();
    revokedAt = Times.read(fields);
    extensions = fields.hasMore() ? EncodedExtension.readAll(fields) : List.of();
    fields.end();
    issuers = inherited;
    Set<String> seen = new HashSet<>();
    for (EncodedExtension extension : extensions) {
      if (!seen.add(extension.oid())) {
        throw new CryptoException("an entry has the extension " + extension.oid() + " twice");
      } else if (extension.oid().equals(REASON_CODE)) {
        reason = readReason(extension.value());
      } else if (extension.oid().equals(CERTIFICATE_ISSUER)) {
        issuers = readIssuers(extension.value());
      } else {
        hasUnknownCritical |= extension.isCritical();
      }
    }
  }

  private static CRLReason readReason(byte[] value) throws CryptoException {
    byte[] code = new DerReader(value).contents(DerTag.ENUMERATED);
    return code.length == 1 && code[0] >= 0 && code[0] < REASONS_BY_CODE.size()
        ? REASONS_BY_CODE.get(code[0])
        : CRLReason.UNSPECIFIED;
  }

  /** Section 5.3.3: the names must include the distinguished name of the issuer. */
  private static List<X500Principal> readIssuers(byte[] value) throws CryptoException {
    List<X500Principal> names =
        DistributionPoint.directoryNames(
            DistributionPoint.names(DerReader.only(DerTag.SEQUENCE, value)));
    if (names.isEmpty()) {
      throw new CryptoException("the certificate issuer of an entry has no distinguished name");
    }
    return names;
  }

  /** Returns the names of the certificate's issuer, or none if that is the issuer of the CRL. */
  List<X500Principal> issuers() {
    return issuers;
  }

  Instant revokedAt() {
    return revokedAt;
  }

  /** Revocation is for good, so even an old list proves it. Only a hold can be lifted. */
  boolean revokes(boolean listIsCurrent) {
    return reason != CRLReason.REMOVE_FROM_CRL
        && (listIsCurrent || reason != CRLReason.CERTIFICATE_HOLD);
  }

  @Override
  public byte[] getEncoded() {
    return encoded.clone();
  }

  @Override
  public BigInteger getSerialNumber() {
    return serialNumber;
  }

  @Override
  public @Nullable X500Principal getCertificateIssuer() {
    return issuers.isEmpty() ? null : issuers.get(0);
  }

  @Override
  public Date getRevocationDate() {
    return Date.from(revokedAt);
  }

  @Override
  public @Nullable CRLReason getRevocationReason() {
    return reason;
  }

  @Override
  public boolean hasExtensions() {
    return !extensions.isEmpty();
  }

  @Override
  public boolean hasUnsupportedCriticalExtension() {
    return hasUnknownCritical;
  }

  @Override
  public @Nullable Set<String> getCriticalExtensionOIDs() {
    return hasExtensions() ? oids(true) : null;
  }

  @Override
  public @Nullable Set<String> getNonCriticalExtensionOIDs() {
    return hasExtensions() ? oids(false) : null;
  }

  Set<String> oids(boolean critical) {
    return extensions.stream()
        .filter(each -> each.isCritical() == critical)
        .map(EncodedExtension::oid)
        .collect(Collectors.toSet());
  }

  @Override
  public byte @Nullable [] getExtensionValue(String oid) {
    return extensions.stream()
        .filter(each -> each.oid().equals(oid))
        .map(each -> DerWriter.element(DerTag.OCTET_STRING, each.value()))
        .findFirst()
        .orElse(null);
  }

  @Override
  public String toString() {
    return "serial number " + serialNumber.toString(16) + ", revoked at " + revokedAt;
  }
}
