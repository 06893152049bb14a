package org.mortisetls.core.trust;

import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.INVALID_PATH;
import static org.mortisetls.api.error.CertificateProblem.NAME_CONSTRAINT_VIOLATED;
import static org.mortisetls.api.error.CertificateProblem.PATH_TOO_COMPLEX;
import static org.mortisetls.core.trust.Claims.assertRefused;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.client;
import static org.mortisetls.core.trust.Claims.trusting;
import static org.mortisetls.core.trust.Flaw.constrained;

import java.math.BigInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.OtherName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;

/** Names are written as {@code form:value}. */
class NameConstraintsTest {
  private static final TestCa ROOT = TestCa.create();

  private static GeneralName name(String text) {
    String value = text.substring(text.indexOf(':') + 1);
    return switch (text.substring(0, text.indexOf(':'))) {
      case "dns" -> new GeneralName(GeneralName.dNSName, value);
      case "mail" -> new GeneralName(GeneralName.rfc822Name, value);
      case "uri" -> new GeneralName(GeneralName.uniformResourceIdentifier, value);
      case "ip" -> new GeneralName(GeneralName.iPAddress, value);
      case "dir" -> new GeneralName(GeneralName.directoryName, value);
      case "upn" -> other("1.3.6.1.4.1.311.20.2.3", value);
      case "utf8mail" -> other("1.3.6.1.5.5.7.8.9", value);
      default -> other("2.999.1", value);
    };
  }

  private static GeneralName other(String type, String value) {
    return new GeneralName(
        GeneralName.otherName,
        new OtherName(new ASN1ObjectIdentifier(type), new DERUTF8String(value)));
  }

  private static GeneralSubtree[] subtrees(String... bases) {
    return Stream.of(bases)
        .map(base -> new GeneralSubtree(name(base)))
        .toArray(GeneralSubtree[]::new);
  }

  private static CertificateDraft issuer(TestCa above, String subject) {
    return above.draft(P_256).subject(subject);
  }

  private static PeerClaim holder(TestCa issuer, String subject, String... names) {
    CertificateDraft draft = issuer.draft(P_256).subject(subject);
    if (names.length > 0) {
      var listed = Stream.of(names).map(NameConstraintsTest::name).toArray(GeneralName[]::new);
      draft.extension(
          Extension.subjectAlternativeName, subject.isEmpty(), new GeneralNames(listed));
    }
    return client(draft.issue().chain());
  }

  private static void assertOutcome(boolean trusted, PeerClaim claim) throws TlsException {
    if (trusted) {
      assertTrusted(trusting(ROOT), claim);
    } else {
      assertRefused(NAME_CONSTRAINT_VIOLATED, "name constraints of", trusting(ROOT), claim);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # base             | name                            | if permitted | if excluded
          dns:corp.test      | dns:CORP.test                   | true  | false
          dns:corp.test      | dns:a_b.c.corp.test             | true  | false
          dns:corp.test      | dns:a.corp.test.                | true  | false
          dns:corp.test      | dns:*.corp.test                 | true  | false
          dns:corp.test      | dns:notcorp.test                | false | true
          dns:.corp.test     | dns:a.corp.test                 | true  | false
          dns:.corp.test     | dns:corp.test                   | false | true
          dns:a.corp.test    | dns:*.corp.test                 | false | false
          dns:a.b.corp.test  | dns:*.corp.test                 | false | true
          dns:               | dns:corp.test                   | true  | false
          dns:.              | dns:corp.test                   | false | true
          dns:corp.test      | mail:a@other.test               | true  | true
          mail:corp.test     | mail:a@CORP.test                | true  | false
          mail:corp.test     | mail:a@b.corp.test              | false | true
          mail:.corp.test    | mail:a@b.corp.test              | true  | false
          mail:a@corp.test   | mail:a@corp.test                | true  | false
          mail:a@corp.test   | mail:A@corp.test                | false | false
          mail:a@corp.test   | mail:b@corp.test                | false | true
          mail:corp.test     | mail:corp.test                  | false | false
          mail:corp.test     | utf8mail:ü@other.test           | false | true
          mail:corp.test     | utf8mail:ü@corp.test            | true  | false
          uri:corp.test      | uri:spiffe://corp.test/a        | true  | false
          uri:.corp.test     | uri:https://u@a_b.corp.test:1?q | true  | false
          uri:corp.test      | uri:https://a.corp.test         | false | true
          uri:corp.test      | uri:https://corp.test@evil.test | false | true
          uri:corp.test      | uri:https://evil.test/@corp.test| false | true
          uri:corp.test      | uri:https://192.0.2.1/          | false | false
          uri:corp.test      | uri:urn:corp.test               | false | false
          ip:10.0.0.0/9      | ip:10.127.0.1                   | true  | false
          ip:10.0.0.0/9      | ip:10.128.0.1                   | false | true
          ip:10.0.0.0/9      | ip:::ffff:a00:1                 | false | false
          ip:0.0.0.0/0       | ip:2001:db8::1                  | false | true
          ip:2001:db8::/32   | ip:2001:db8::1                  | true  | false
          dir:O=Corp         | dir:O=CORP,CN=a                 | true  | false
          dir:O=Corp         | dir:CN=a,O=Corp                 | false | true
          dir:DC=corp        | dir:DC=CORP,CN=a                | true  | false
          dir:DC=corp        | dir:DC=other,CN=a               | false | true
          dir:2.5.4.97=a b   | dir:2.5.4.97=A  B               | true  | false
          dir:O=Corp         | dir:OU=Corp                     | false | true
          dir:O=Corp+OU=a    | dir:OU=A+O=corp                 | true  | false
          dir:O=Corp         | dir:O=Corp+OU=a                 | false | true
          upn:@corp.test     | upn:a@corp.test                 | false | false
          upn:@corp.test     | another:a                       | true  | true
          """)
  void eachFormHasItsRule(String base, String name, boolean ifPermitted, boolean ifExcluded)
      throws TlsException {
    String subject = base.startsWith("dir") ? "" : "CN=a";
    TestCa permitting = constrained(issuer(ROOT, "CN=Issuer"), subtrees(base), null);
    assertOutcome(ifPermitted, holder(permitting, subject, name));
    TestCa excluding = constrained(issuer(ROOT, "CN=Issuer"), null, subtrees(base));
    assertOutcome(ifExcluded, holder(excluding, subject, name));
  }

  /** The values spell "corp" as a UTF8String, TeletexString, BMPString and UniversalString. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0c04636f7270",
        "1404636f7270",
        "1e080063006f00720070",
        "1c10000000630000006f0000007200000070"
      })
  void aDirectoryNameIsTheSameInEveryTypeOfString(String value) throws TlsException {
    String name = "O=#" + value;
    TestCa excluding = constrained(issuer(ROOT, "CN=Issuer"), null, subtrees("dir:O=Corp"));
    assertOutcome(false, holder(excluding, name));
    assertOutcome(false, holder(excluding, "", "dir:" + name));
    TestCa permitting = constrained(issuer(ROOT, "CN=Issuer"), subtrees("dir:O=Corp"), null);
    assertOutcome(true, holder(permitting, name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"CN=someone", "CN=www.other.test", "CN=192.0.2.1"})
  void aCommonNameIsNeitherHostNorAddress(String subject) throws TlsException {
    TestCa root =
        constrained(
            TestCa.selfSigned(P_256).subject("CN=Corp Root"),
            subtrees("dns:corp.test", "ip:10.0.0.0/8"),
            null);
    assertTrusted(trusting(root), holder(root, subject));
    assertTrusted(trusting(root), holder(root, subject, "mail:someone@corp.test"));
    assertTrusted(trusting(root), holder(issuer(root, subject).issueCa(), "CN=a", "dns:corp.test"));
  }

  @Test
  void theSubjectsMailboxCountsWhenThereAreNoOtherNames() throws TlsException {
    TestCa issuer = constrained(issuer(ROOT, "CN=Issuer"), subtrees("mail:corp.test"), null);
    assertOutcome(true, holder(issuer, "EMAILADDRESS=a@corp.test"));
    assertOutcome(false, holder(issuer, "EMAILADDRESS=a@other.test"));
  }

  @Test
  void disjointSubtreesForbidOnlyTheirOwnForm() throws TlsException {
    TestCa upper =
        constrained(issuer(ROOT, "CN=Upper"), subtrees("dns:a.test", "ip:10.0.0.0/8"), null);
    TestCa lower =
        constrained(issuer(upper, "CN=Lower"), subtrees("dns:b.test", "ip:10.0.0.0/16"), null);
    assertOutcome(true, holder(lower, "CN=a", "ip:10.0.0.1"));
    assertOutcome(false, holder(lower, "CN=a", "dns:a.test"));
    assertOutcome(false, holder(lower, "CN=a", "dns:b.test"));
    TestCa other = constrained(issuer(upper, "CN=Other"), subtrees("ip:192.0.2.0/24"), null);
    assertOutcome(true, holder(other, "CN=a", "dns:a.test"));
    assertOutcome(false, holder(other, "CN=a", "ip:192.0.2.1"));
  }

  @Test
  void anIntermediatesOwnNamesAreConstrained() throws TlsException {
    TestCa upper = constrained(issuer(ROOT, "CN=Upper"), subtrees("dns:a.test"), null);
    assertOutcome(
        false, holder(issuer(upper, "CN=Lower").names("b.test").issueCa(), "CN=a", "dns:a.test"));
  }

  @Test
  void aSubtreeWithAMinimumOrAMaximumIsRefused() {
    for (GeneralSubtree subtree :
        new GeneralSubtree[] {
          new GeneralSubtree(name("dns:a.test"), BigInteger.ONE, null),
          new GeneralSubtree(name("dns:a.test"), null, BigInteger.ONE)
        }) {
      var constraints = new NameConstraints(new GeneralSubtree[] {subtree}, null);
      TestCa issuer =
          issuer(ROOT, "CN=Issuer")
              .extension(Extension.nameConstraints, false, constraints)
              .issueCa();
      assertRefused(INVALID_PATH, "maximum", trusting(ROOT), holder(issuer, "CN=a", "dns:a.test"));
    }
  }

  @Test
  void theComparisonsAreBounded() {
    String[] names = IntStream.range(0, 600).mapToObj(i -> "dns:h" + i).toArray(String[]::new);
    TestCa issuer = constrained(issuer(ROOT, "CN=Issuer"), subtrees(names), null);
    assertRefused(PATH_TOO_COMPLEX, "comparisons", trusting(ROOT), holder(issuer, "CN=a", names));
  }
}
