package org.mortisetls.core.internal.x509;

import java.math.BigInteger;
import java.security.cert.CRLException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.DerReader;

/** A certificate revocation list, parsed once when the verifier is built (RFC 5280 section 5). */
public final class Crl {
  private static final String NUMBER = "2.5.29.20";
  private static final String DELTA_INDICATOR = "2.5.29.27";
  private static final Set<String> UNDERSTOOD =
      Set.of(NUMBER, DELTA_INDICATOR, CrlScope.ISSUING_DISTRIBUTION_POINT);

  private final CompactCrl list;
  private final CrlScope scope;
  private final BigInteger number;
  private final @Nullable BigInteger baseNumber;

  /** A list may run to megabytes, so its signature is checked once for each possible signer. */
  private final Map<X509Certificate, Boolean> isSigner = new ConcurrentHashMap<>();

  /** A provider may copy what it verifies, which must not happen in many handshakes at once. */
  private final ReentrantLock proving = new ReentrantLock();

  /** Throws a {@link ConfigException} for a list that could never be used. */
  public Crl(X509CRL given) {
    try {
      list = CompactCrl.adopt(given);
      scope = CrlScope.of(list);
      number = integer(list, NUMBER).orElse(BigInteger.ONE.negate());
      baseNumber = integer(list, DELTA_INDICATOR).orElse(null);
      requireUnderstood(list);
    } catch (CryptoException | CRLException e) {
      String issuer = Printable.name(given.getIssuerX500Principal());
      throw new ConfigException("the CRL of " + issuer + " is unusable: " + e.getMessage(), e);
    }
  }

  private static Optional<BigInteger> integer(X509CRL list, String oid) throws CryptoException {
    byte[] value = Certificates.extension(list, oid).orElse(null);
    return value == null ? Optional.empty() : Optional.of(new DerReader(value).integer());
  }

  /** Sections 5.2 and 5.3: such a list must not be used for any certificate. */
  private static void requireUnderstood(CompactCrl list) throws CRLException {
    Set<String> own = Objects.requireNonNullElse(list.getCriticalExtensionOIDs(), Set.of());
    Set<String> critical = UNDERSTOOD.containsAll(own) ? list.entries().unknownCritical() : own;
    if (!critical.isEmpty()) {
      throw new CRLException("it has an unknown critical extension among " + critical);
    }
  }

  public byte[] digest() {
    return list.digest();
  }

  CrlScope scope() {
    return scope;
  }

  BigInteger number() {
    return number;
  }

  boolean isDelta() {
    return baseNumber != null;
  }

  /** Section 5.2.4: whether this delta may be applied to {@code base}. */
  boolean updates(Crl base) {
    return baseNumber != null
        && scope.equals(base.scope)
        && base.number.compareTo(baseNumber) >= 0
        && base.number.compareTo(number) < 0;
  }

  boolean isNewerThan(Crl other) {
    return scope.equals(other.scope) && number.compareTo(other.number) > 0;
  }

  Freshness freshness() {
    return new Freshness(
        list.getThisUpdate().toInstant(),
        Optional.ofNullable(list.getNextUpdate()).map(Date::toInstant).orElse(null));
  }

  List<CrlEntry> entriesFor(X509Certificate certificate) {
    return list.entriesFor(certificate);
  }

  boolean mayBeSignedBy(X509Certificate signer) {
    return signer.getSubjectX500Principal().equals(scope.issuer())
        && Usage.allows(signer, Usage.CRL_SIGNING)
        && KeyIdentifiers.mayHaveIssued(signer, list);
  }

  boolean isSignedBy(X509Certificate signer, SignatureBudget signatures) throws TlsException {
    Boolean known = isSigner.get(signer);
    if (known != null) {
      return known;
    }
    proving.lock();
    try {
      known = isSigner.get(signer);
      if (known == null) {
        known = signatures.signed(signer, list.signed());
        isSigner.put(signer, known);
      }
      return known;
    } finally {
      proving.unlock();
    }
  }
}
