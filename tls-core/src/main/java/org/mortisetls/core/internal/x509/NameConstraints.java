package org.mortisetls.core.internal.x509;

import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/**
 * The name constraints of one issuer (RFC 5280 section 4.2.1.10). The JDK's check will not do. It
 * takes a common name for a host, ignores extensions that it cannot parse, and loses or overstates
 * constraints when it merges those of two issuers. Here each issuer's are applied by themselves.
 */
record NameConstraints(
    X509Certificate issuer, List<GeneralName> permitted, List<GeneralName> excluded) {
  static final String OID = "2.5.29.30";

  private static final String EMAIL_ADDRESS = "1.2.840.113549.1.9.1";

  /** Every name meets every subtree, so a CA could otherwise make one handshake take minutes. */
  private static final long MOST_COMPARISONS = 1 << 18;

  /** Section 6.1.3 (b) and (c), for a path that runs from the leaf to the root. */
  static void check(List<X509Certificate> path) throws TlsException, CryptoException {
    long comparisons = 0;
    for (int above = 1; above < path.size(); above++) {
      if (path.get(above).getExtensionValue(OID) == null) {
        continue;
      }
      NameConstraints constraints = of(path.get(above));
      for (int i = 0; i < above; i++) {
        X509Certificate certificate = path.get(i);
        if (i > 0 && Certificates.isSelfIssued(certificate)) {
          continue;
        }
        for (GeneralName name : namesOf(certificate)) {
          comparisons += constraints.permitted.size() + constraints.excluded.size();
          if (comparisons > MOST_COMPARISONS) {
            throw new TlsException(
                CertificateProblem.PATH_TOO_COMPLEX,
                "gave up after " + MOST_COMPARISONS + " comparisons with name constraints");
          }
          constraints.require(name, certificate);
        }
      }
    }
  }

  private void require(GeneralName name, X509Certificate holder) throws TlsException {
    boolean outside =
        permitted.stream().anyMatch(name::hasFormOf)
            && permitted.stream().noneMatch(name::isWithin);
    if (outside || excluded.stream().filter(name::hasFormOf).anyMatch(name::touches)) {
      throw new TlsException(
          CertificateProblem.NAME_CONSTRAINT_VIOLATED,
          "%s breaks the name constraints of %s with %s"
              .formatted(
                  Printable.name(holder), Printable.name(issuer), Printable.text(name.toString())));
    }
  }

  private static NameConstraints of(X509Certificate issuer) throws CryptoException {
    try {
      DerReader fields = Certificates.sequenceExtension(issuer, OID);
      var constraints = new NameConstraints(issuer, subtrees(fields, 0), subtrees(fields, 1));
      fields.end();
      return constraints;
    } catch (CryptoException e) {
      throw new CryptoException(
          "the name constraints of %s do not parse: %s"
              .formatted(Printable.name(issuer), e.getMessage()),
          e);
    }
  }

  private static List<GeneralName> subtrees(DerReader fields, int number) throws CryptoException {
    List<GeneralName> bases = new ArrayList<>();
    if (!fields.nextIs(DerTag.explicit(number))) {
      return bases;
    }
    for (DerReader list = fields.enter(DerTag.explicit(number)); list.hasMore(); ) {
      DerReader subtree = list.enter(DerTag.SEQUENCE);
      GeneralName base = GeneralName.read(subtree);
      if (base instanceof GeneralName.Address address && !address.isRange()) {
        throw new CryptoException("an address lacks its mask");
      }
      boolean minimumIsZero =
          !subtree.nextIs(DerTag.implicit(0))
              || Arrays.equals(subtree.contents(DerTag.implicit(0)), new byte[1]);
      if (!minimumIsZero || subtree.hasMore()) {
        throw new CryptoException("a subtree has a minimum or a maximum");
      }
      bases.add(base);
    }
    return bases;
  }

  /** The common name counts only as part of the subject, since it is never matched with a host. */
  private static List<GeneralName> namesOf(X509Certificate certificate) throws CryptoException {
    List<GeneralName> names = new ArrayList<>();
    try {
      DerReader listed = Certificates.sequenceExtension(certificate, SubjectNames.SUBJECT_ALT_NAME);
      while (listed.hasMore()) {
        names.add(GeneralName.read(listed));
      }
    } catch (CryptoException e) {
      throw new CryptoException("a subjectAltName under name constraints does not parse", e);
    }
    byte[] subject = certificate.getSubjectX500Principal().getEncoded();
    if (names.isEmpty()) {
      names.addAll(mailboxesIn(subject));
    }
    var directory = GeneralName.Directory.of(subject);
    if (!directory.parts().isEmpty()) {
      names.add(directory);
    }
    return names;
  }

  /** These stand for rfc822Names in a certificate that has no subjectAltName. */
  private static List<GeneralName> mailboxesIn(byte[] subject) throws CryptoException {
    List<GeneralName> mailboxes = new ArrayList<>();
    for (DerReader parts = DerReader.only(DerTag.SEQUENCE, subject); parts.hasMore(); ) {
      for (DerReader attributes = parts.enter(DerTag.SET); attributes.hasMore(); ) {
        DerReader attribute = attributes.enter(DerTag.SEQUENCE);
        if (attribute.oid().equals(EMAIL_ADDRESS)) {
          mailboxes.add(GeneralName.Mailbox.read(attribute));
        }
      }
    }
    return mailboxes;
  }
}
