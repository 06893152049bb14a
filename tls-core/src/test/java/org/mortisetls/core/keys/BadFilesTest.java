package org.mortisetls.core.keys;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mortisetls.api.KeyAlgorithm.ED25519;
import static org.mortisetls.api.KeyAlgorithm.P_256;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;

class BadFilesTest {
  private static final TestCa CA = TestCa.create().intermediate();
  private static final TestLeaf LEAF = CA.issue(P_256, "a.test");

  @TempDir Path folder;
  private Path certificates;
  private Path key;

  @BeforeEach
  void writeFiles() throws IOException {
    TestLeaf.PemFiles files = LEAF.writePem(folder);
    certificates = files.certificates();
    key = files.key();
  }

  static void assertFails(Path file, String cause, Executable work) {
    String message = assertThrows(KeyFileException.class, work).getMessage();
    assertTrue(message.startsWith(file + ": ") && message.contains(cause), message);
  }

  private void assertKeyFails(String cause, String contents) throws IOException {
    Files.writeString(key, contents);
    assertFails(key, cause, () -> Identity.load(certificates, key));
  }

  @Test
  void aKeyOfAnotherCertificate() throws IOException {
    for (TestLeaf other : List.of(CA.issue(P_256), CA.issue(ED25519), CA.asLeaf())) {
      assertKeyFails(
          "does not match the P-256 certificate \"CN=Test Leaf\" in " + certificates,
          PemBlock.of(other.privateKey()).encode());
    }
  }

  @Test
  void swappedOrRepeatedArguments() {
    assertFails(key, "no certificate, but a private key", () -> TrustRoots.load(key));
    assertFails(key, "swapped", () -> Identity.load(key, certificates));
    assertFails(key, "no certificate, but a private key", () -> Identity.load(key, key));
    assertFails(
        certificates,
        "no private key, but a certificate",
        () -> Identity.load(certificates, certificates));
  }

  @Test
  void aKeyThatCannotOrMayNotSign() throws IOException {
    CA.issue(KeyAlgorithm.X25519).writePem(folder);
    assertFails(
        key,
        "X25519 private key cannot be used: it is a KEM key",
        () -> Identity.load(certificates, key));
    CA.draft(P_256).keyUsage(KeyUsage.keyAgreement).issue().writePem(folder);
    assertFails(key, "lacks digitalSignature", () -> Identity.load(certificates, key));
  }

  @Test
  void otherContents() throws IOException {
    String good = Files.readString(key);
    assertKeyFails("it is empty", "");
    assertKeyFails("no \"-----BEGIN", "<html>404</html>");
    assertKeyFails("2 private keys", good + good);
    assertKeyFails("at line 3 has no END line", "\r\n\n" + good.substring(0, 80));
    assertKeyFails("has no BEGIN line", good.substring(40));
    assertKeyFails("not valid base64", good.replaceFirst("\n.", "\n*"));
    assertKeyFails("is damaged", good.replaceFirst("\n.{64}", ""));
    assertKeyFails("OpenSSH", good.replace("PRIVATE", "OPENSSH PRIVATE"));
    assertKeyFails("but a public key", PemBlock.of(LEAF.publicKey()).encode());
  }

  @Test
  void aChainThatIsCutShortIsNotTakenForAShorterOne() throws Exception {
    String text = Files.readString(certificates);
    for (int kept : new int[] {text.length() - 40, text.lastIndexOf("-----BEGIN") + 14}) {
      Files.writeString(certificates, text.substring(0, kept));
      assertFails(certificates, "line", () -> KeyFiles.readCertificates(certificates));
    }
    Files.write(certificates, Arrays.copyOf(LEAF.certificate().getEncoded(), 200));
    assertFails(certificates, "cut short", () -> KeyFiles.readCertificates(certificates));
  }

  @Test
  void aBlockWhoseBoundariesAnEditorRetypedIsNotLost() throws IOException {
    String first = TestLeaf.pem(List.of(LEAF.certificate()));
    String second = TestLeaf.pem(List.of(CA.certificate()));
    for (String retyped :
        List.of(
            second.replace("-----", "\u2014\u2013"),
            second.replace("-----", "----"),
            second.replace("BEGIN", "Begin").replace("END ", "End "))) {
      Files.writeString(certificates, first + retyped);
      assertFails(certificates, "damaged boundary", () -> KeyFiles.readCertificates(certificates));
    }
  }

  @Test
  void aCertificateWhoseKeyOnlyTheJdkParses() throws Exception {
    HexFormat hex = HexFormat.of();
    // The bit string of the point says that its last bit is unused.
    String der = hex.formatHex(LEAF.certificate().getEncoded());
    Files.write(certificates, hex.parseHex(der.replace("03010703420004", "03010703420104")));
    assertFails(certificates, "key does not parse", () -> Identity.load(certificates, key));
    assertFails(certificates, "key does not parse", () -> KeyFiles.readCredential(certificates));
  }

  @Test
  void missingFilesFoldersAndHugeFiles() throws IOException {
    Path missing = folder.resolve("missing");
    assertFails(missing, "no such file", () -> Identity.load(certificates, missing));
    assertFails(folder, "folder", () -> KeyFiles.readCrls(folder));
    try (var sparse = new RandomAccessFile(key.toFile(), "rw")) {
      sparse.setLength((64 << 20) + 1);
    }
    assertFails(key, "larger than 64 MiB", () -> KeyFiles.readPrivateKey(key));
  }

  @Test
  void writingNeverReplacesAFileAndKeepsAKeyPrivate() throws IOException {
    List<PemBlock> blocks = List.of(PemBlock.of(LEAF.privateKey()));
    assertFails(certificates, "already exists", () -> KeyFiles.writePrivate(certificates, blocks));
    assertEquals(LEAF.chain(), KeyFiles.readCertificates(certificates));

    Path written = folder.resolve("new.pem");
    KeyFiles.writePrivate(written, blocks);
    assertEquals(Files.readString(key), Files.readString(written));
    assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
    assertEquals(
        "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(written)));
  }
}
