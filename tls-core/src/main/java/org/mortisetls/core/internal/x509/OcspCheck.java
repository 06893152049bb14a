package org.mortisetls.core.internal.x509;

import java.math.BigInteger;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.HashOids;
import org.mortisetls.api.internal.JdkHash;

/**
 * Judges the OCSP response that is stapled to a leaf (RFC 6960 sections 3.2 and 4.2). A bad one
 * counts as none, since whoever sent it could as well have left it out.
 */
public final class OcspCheck {
  private static final String BASIC_RESPONSE = "1.3.6.1.5.5.7.48.1.1";
  private static final String TLS_FEATURE = "1.3.6.1.5.5.7.1.24";
  private static final BigInteger STATUS_REQUEST = BigInteger.valueOf(5);
  private static final int GOOD = DerTag.implicit(0);
  private static final int REVOKED = DerTag.explicit(1);
  private static final int UNKNOWN = DerTag.implicit(2);

  private final X509Certificate leaf;
  private final X509Certificate issuer;
  private final SignatureBudget signatures;
  private final Instant now;

  public OcspCheck(
      X509Certificate leaf, X509Certificate issuer, SignatureBudget signatures, Instant now) {
    this.leaf = leaf;
    this.issuer = issuer;
    this.signatures = signatures;
    this.now = now;
  }

  /** Tells whether the leaf promises a stapled response (RFC 7633 section 4). */
  public static boolean mustStaple(X509Certificate leaf) throws TlsException {
    try {
      DerReader features = Certificates.sequenceExtension(leaf, TLS_FEATURE);
      while (features.hasMore()) {
        if (features.integer().equals(STATUS_REQUEST)) {
          return true;
        }
      }
      return false;
    } catch (CryptoException e) {
      throw new TlsException(CertificateProblem.MALFORMED_CERTIFICATE, "its TLS features", e);
    }
  }

  /** Returns the status, or throws if the leaf is revoked. */
  public Status status(byte[] der) throws TlsException {
    try {
      DerReader basic = basicResponse(der).orElse(null);
      if (basic == null) {
        return Status.unknown("the stapled OCSP response reports a failure of the responder");
      }
      return judge(new SignedData(basic), possibleSigners(basic));
    } catch (CryptoException e) {
      return unusable(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the earliest nextUpdate in a response, without asking who signed it or about whom. */
  public static Optional<Instant> nextUpdate(byte[] der) throws CryptoException {
    DerReader basic = basicResponse(der).orElse(null);
    if (basic == null) {
      return Optional.empty();
    }
    DerReader data = new SignedData(basic).fields();
    while (!data.nextIs(DerTag.SEQUENCE)) {
      data.skip();
    }
    List<Instant> times = new ArrayList<>();
    for (DerReader answers = data.enter(DerTag.SEQUENCE); answers.hasMore(); ) {
      DerReader answer = answers.enter(DerTag.SEQUENCE);
      answer.skip(); // certID
      answer.skip(); // certStatus
      Optional.ofNullable(readFreshness(answer).nextUpdate()).ifPresent(times::add);
    }
    return times.stream().reduce(Times::earlier);
  }

  /** Enters the BasicOCSPResponse, of which there is none if the responder reports a failure. */
  private static Optional<DerReader> basicResponse(byte[] der) throws CryptoException {
    DerReader response = DerReader.only(DerTag.SEQUENCE, der);
    if (!Arrays.equals(response.contents(DerTag.ENUMERATED), new byte[1])) {
      return Optional.empty();
    }
    DerReader typed = response.enter(DerTag.explicit(0)).enter(DerTag.SEQUENCE);
    if (!typed.oid().equals(BASIC_RESPONSE)) {
      throw new CryptoException("it is not a basic response");
    }
    return Optional.of(DerReader.only(DerTag.SEQUENCE, typed.contents(DerTag.OCTET_STRING)));
  }

  private static Status unusable(String why) {
    return new Status.Unknown(
        CertificateProblem.BAD_OCSP_RESPONSE,
        "the stapled OCSP response does not count: " + Printable.text(why));
  }

  /** Nothing signs this list, so what is wrong with it must not cancel a revocation. */
  private Set<X509Certificate> possibleSigners(DerReader basic) {
    Set<X509Certificate> signers = new LinkedHashSet<>(List.of(issuer));
    try {
      DerReader sent = basic.enter(DerTag.explicit(0)).enter(DerTag.SEQUENCE);
      while (sent.hasMore()) {
        readable(sent.element()).ifPresent(signers::add);
      }
      return signers;
    } catch (CryptoException absentOrBroken) {
      return signers;
    }
  }

  private static Optional<X509Certificate> readable(byte[] certificate) {
    try {
      return Optional.of(Certificates.parse(certificate));
    } catch (CryptoException noSigner) {
      return Optional.empty();
    }
  }

  private Status judge(SignedData signed, Set<X509Certificate> candidates)
      throws CryptoException, TlsException {
    DerReader data = signed.fields();
    if (data.nextIs(DerTag.explicit(0)) && data.enter(DerTag.explicit(0)).integer().signum() != 0) {
      throw new CryptoException("its version is unknown");
    }
    byte[] responderId = data.element();
    Times.read(data); // producedAt
    List<DerReader> answers = answersAboutLeaf(data.enter(DerTag.SEQUENCE));
    DerReader revocation =
        answers.stream().filter(answer -> answer.nextIs(REVOKED)).findFirst().orElse(null);
    X509Certificate signer;
    try {
      signer = signerOf(signed, responderId, candidates, revocation == null);
    } catch (TlsException e) {
      if (!signatures.isExhausted()) {
        // Many responders still use SHA-1. Their word counts for nothing, but is no forgery.
        return Status.unknown("the stapled OCSP response cannot be checked: " + e.getMessage());
      } else if (revocation == null) {
        return unusable("it has too many possible signers");
      }
      // Otherwise a padded list of signers would hide the revocation.
      throw e;
    }
    if (revocation != null) {
      throw Status.revoked(
          leaf, Times.read(revocation.enter(REVOKED)), "the stapled OCSP response");
    }
    refuseCriticalExtensions(data);
    Status status = read(answers.get(0), signer);
    for (DerReader answer : answers.subList(1, answers.size())) {
      status = status.or(read(answer, signer));
    }
    return status;
  }

  /** Returns at least one reader, each placed at the certStatus of a SingleResponse. */
  private List<DerReader> answersAboutLeaf(DerReader all) throws CryptoException {
    List<DerReader> answers = new ArrayList<>();
    while (all.hasMore()) {
      DerReader answer = all.enter(DerTag.SEQUENCE);
      if (identifiesLeaf(answer.enter(DerTag.SEQUENCE))) {
        answers.add(answer);
      }
    }
    if (answers.isEmpty()) {
      throw new CryptoException("it is not about " + Printable.name(leaf));
    }
    return answers;
  }

  /** Revocation is for good, so a delegate that has since expired can still prove it. */
  private X509Certificate signerOf(
      SignedData signed, byte[] responderId, Set<X509Certificate> candidates, boolean vouches)
      throws CryptoException, TlsException {
    for (X509Certificate signer : candidates) {
      if (isResponder(signer, new DerReader(responderId))
          && (signer.equals(issuer) || isDelegate(signer, vouches))
          && signatures.signed(signer, signed)) {
        return signer;
      }
    }
    throw new CryptoException(
        "it is signed by neither " + Printable.name(issuer) + " nor a valid delegate of it");
  }

  private static boolean isResponder(X509Certificate signer, DerReader id) throws CryptoException {
    return id.nextIs(DerTag.explicit(1))
        ? Certificates.parseName(id.contents(DerTag.explicit(1)))
            .equals(signer.getSubjectX500Principal())
        : Arrays.equals(
            id.enter(DerTag.explicit(2)).contents(DerTag.OCTET_STRING),
            JdkHash.of("SHA-1", Certificates.publicKey(signer).keyBytes()));
  }

  /** Section 4.2.2.2: issued by the leaf's own issuer, expressly to sign responses. */
  private boolean isDelegate(X509Certificate signer, boolean mustBeCurrent) throws TlsException {
    try {
      if (mustBeCurrent) {
        CertificateRules.requireCurrent(signer, now);
      }
      CertificateRules.requireStrongKey(signer);
      return Certificates.namesAsIssuer(signer, issuer)
          && Usage.Purpose.OCSP_SIGNING.isListedIn(signer)
          && Usage.allows(signer, Usage.DIGITAL_SIGNATURE)
          && !signer.hasUnsupportedCriticalExtension()
          && signatures.signed(issuer, signer);
    } catch (TlsException unfit) {
      if (signatures.isExhausted()) {
        throw unfit;
      }
      return false;
    }
  }

  /** Section 4.1.1. SHA-1 only names the issuer here, inside data that a better hash signs. */
  private boolean identifiesLeaf(DerReader id) throws CryptoException {
    String hash = HashOids.nameOf(id.enter(DerTag.SEQUENCE).oid());
    return hash != null
        && Arrays.equals(
            id.contents(DerTag.OCTET_STRING),
            JdkHash.of(hash, leaf.getIssuerX500Principal().getEncoded()))
        && Arrays.equals(
            id.contents(DerTag.OCTET_STRING),
            JdkHash.of(hash, Certificates.publicKey(issuer).keyBytes()))
        && id.integer().equals(leaf.getSerialNumber());
  }

  private Status read(DerReader answer, X509Certificate signer) throws CryptoException {
    boolean good = answer.nextIs(GOOD);
    answer.enter(good ? GOOD : UNKNOWN).end();
    Freshness freshness = readFreshness(answer);
    refuseCriticalExtensions(answer);
    if (!freshness.covers(now)) {
      return Status.unknown("the stapled OCSP response " + freshness);
    }
    return good
        ? new Status.Good(Times.earlier(freshness.end(), signer.getNotAfter().toInstant()))
        : Status.unknown("the OCSP responder does not know it");
  }

  private static Freshness readFreshness(DerReader answer) throws CryptoException {
    return new Freshness(
        Times.read(answer),
        answer.nextIs(DerTag.explicit(0)) ? Times.read(answer.enter(DerTag.explicit(0))) : null);
  }

  /** Section 4.4: we act on no extension, so none may be critical. */
  private static void refuseCriticalExtensions(DerReader fields) throws CryptoException {
    if (fields.hasMore()) {
      for (var extension : EncodedExtension.readAll(fields.enter(DerTag.explicit(1)))) {
        if (extension.isCritical()) {
          throw new CryptoException("it has the critical extension " + extension.oid());
        }
      }
    }
    fields.end();
  }
}
