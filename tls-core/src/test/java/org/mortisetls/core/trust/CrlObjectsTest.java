package org.mortisetls.core.trust;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.error.CertificateProblem.CERTIFICATE_REVOKED;
import static org.mortisetls.api.internal.DerWriter.bitString;
import static org.mortisetls.api.internal.DerWriter.element;
import static org.mortisetls.api.internal.DerWriter.integer;
import static org.mortisetls.api.internal.DerWriter.sequence;
import static org.mortisetls.core.trust.Claims.HOST;
import static org.mortisetls.core.trust.Claims.NOW;
import static org.mortisetls.core.trust.Claims.assertRefused;
import static org.mortisetls.core.trust.Claims.assertTrusted;
import static org.mortisetls.core.trust.Claims.roots;
import static org.mortisetls.core.trust.Claims.server;
import static org.mortisetls.core.trust.Statuses.ISSUED;

import java.io.ByteArrayInputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SignatureException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509CRLEntry;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.x509.CompactCrl;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.fixtures.Vectors;

/** Our compact CRLs, held against the JDK's. */
class CrlObjectsTest {
  private final TestCa root = TestCa.create();
  private final TestLeaf leaf = root.issue(P_256, HOST);
  private final BigInteger serial = leaf.certificate().getSerialNumber();

  private static List<Object> facts(X509CRL crl) throws Exception {
    return Arrays.asList(
        crl.getVersion(),
        crl.getIssuerX500Principal(),
        crl.getThisUpdate(),
        crl.getNextUpdate(),
        crl.getSigAlgName(),
        crl.getCriticalExtensionOIDs(),
        crl.getNonCriticalExtensionOIDs(),
        Arrays.toString(crl.getTBSCertList()),
        Arrays.toString(crl.getSignature()),
        Objects.requireNonNullElse(crl.getRevokedCertificates(), Set.<X509CRLEntry>of()).stream()
            .map(entry -> facts(entry) + facts(crl.getRevokedCertificate(entry.getSerialNumber())))
            .sorted()
            .toList());
  }

  private static String facts(X509CRLEntry entry) {
    return entry == null
        ? "none"
        : Arrays.asList(
                entry.getSerialNumber(),
                entry.getRevocationDate().toInstant(),
                entry.getRevocationReason(),
                entry.getCriticalExtensionOIDs(),
                Arrays.toString(entry.getExtensionValue("2.5.29.21")),
                entry.hashCode())
            .toString();
  }

  @Test
  void nistsListsReadAsTheyDoInTheJdk() throws Exception {
    List<Path> files;
    try (Stream<Path> listed = Files.list(Vectors.path("nist-pkits/crls"))) {
      files = listed.toList();
    }
    assertTrue(files.size() > 100);
    for (Path file : files) {
      byte[] der = Files.readAllBytes(file);
      var jdk =
          (X509CRL)
              CertificateFactory.getInstance("X.509").generateCRL(new ByteArrayInputStream(der));
      X509CRL ours = CompactCrl.parse(der);
      assertArrayEquals(der, ours.getEncoded());
      assertEquals(jdk, ours);
      assertEquals(facts(jdk), facts(ours), file.toString());
    }
  }

  @Test
  void everySerialNumberIsFoundAndNoOther() throws Exception {
    Random random = new Random(1);
    List<BigInteger> listed =
        Stream.generate(() -> new BigInteger(1 + random.nextInt(160), random).shiftLeft(1))
            .limit(2000)
            .toList();
    var draft = Statuses.draft(root, NOW);
    listed.forEach(number -> draft.addCRLEntry(number, ISSUED, 0));
    X509CRL crl = CompactCrl.parse(draft.build(root.signer()).getEncoded());
    for (BigInteger number : listed) {
      assertEquals(number, crl.getRevokedCertificate(number).getSerialNumber());
      assertEquals(null, crl.getRevokedCertificate(number.add(BigInteger.ONE)));
    }
    crl.verify(root.certificate().getPublicKey());
    assertThrows(SignatureException.class, () -> crl.verify(leaf.certificate().getPublicKey()));
  }

  @Test
  void aSerialNumberWithTheSameHashCodeIsAnother() throws Exception {
    BigInteger twin = BigInteger.ONE.shiftLeft(32).add(serial).subtract(BigInteger.valueOf(31));
    assertEquals(serial.hashCode(), twin.hashCode());
    var draft = Statuses.draft(root, NOW.plusSeconds(1)).addCRLEntry(twin, ISSUED, 0);
    assertTrusted(checking(Statuses.signed(root, draft)), server(leaf.chain()));
    draft.addCRLEntry(serial, ISSUED, 0);
    assertRefused(
        CERTIFICATE_REVOKED, "CRL", checking(Statuses.signed(root, draft)), server(leaf.chain()));
  }

  @Test
  void aSecondEntryDoesNotUndoARevocation() throws Exception {
    var draft =
        Statuses.draft(root, NOW)
            .addCRLEntry(serial, ISSUED, CRLReason.certificateHold)
            .addCRLEntry(serial, ISSUED, CRLReason.keyCompromise)
            .addCRLEntry(serial, ISSUED, CRLReason.removeFromCRL);
    assertRefused(
        CERTIFICATE_REVOKED, "CRL", checking(Statuses.signed(root, draft)), server(leaf.chain()));
  }

  @Test
  void noChangedByteLeavesAListThatVouches() throws Exception {
    var other = root.issue(P_256).certificate();
    byte[] good = Statuses.crl(root, NOW.plusSeconds(1), other).getEncoded();
    assertTrusted(checking(CompactCrl.parse(good)), server(leaf.chain()));
    for (int i = 0; i < good.length; i++) {
      byte[] changed = good.clone();
      changed[i] ^= 0x04;
      Exception refusal =
          assertThrows(
              Exception.class,
              () -> checking(CompactCrl.parse(changed)).verify(server(leaf.chain())),
              "byte " + i);
      assertTrue(
          refusal instanceof CryptoException
              || refusal instanceof ConfigException
              || refusal instanceof TlsException,
          refusal.toString());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0x17, 491231235958Z, 2049-12-31T23:59:58Z",
    "0x17, 5001020304Z, 1950-01-02T03:04:00Z",
    "0x17, 2001020304+0130, 2020-01-02T01:34:00Z",
    "0x18, 20500102030405.25Z, 2050-01-02T03:04:05Z",
    "0x18, 20500230030405Z,",
    "0x18, 2050+102030405Z,",
    "0x17, 200102030405,"
  })
  void revocationDatesAreReadInEveryFormOrRefused(int tag, String text, Instant expected)
      throws Exception {
    byte[] algorithm = root.signer().getAlgorithmIdentifier().getEncoded();
    byte[] entry = sequence(integer(serial), element(tag, text.getBytes(US_ASCII)));
    byte[] issuer = root.certificate().getSubjectX500Principal().getEncoded();
    byte[] signed = sequence(algorithm, issuer, new Time(ISSUED).getEncoded(), sequence(entry));
    byte[] der = sequence(signed, algorithm, bitString(new byte[64]));
    if (expected == null) {
      assertThrows(CryptoException.class, () -> CompactCrl.parse(der));
    } else {
      X509CRLEntry found = CompactCrl.parse(der).getRevokedCertificate(serial);
      assertEquals(expected, found.getRevocationDate().toInstant());
    }
  }

  private ChainVerifier checking(X509CRL crl) {
    return ChainVerifier.builder(roots(root)).crls(List.of(crl)).build();
  }
}
