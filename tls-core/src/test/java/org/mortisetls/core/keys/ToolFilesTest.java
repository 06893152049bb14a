package org.mortisetls.core.keys;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.core.keys.BadFilesTest.assertFails;
import static org.mortisetls.core.testing.ToolFiles.certificate;
import static org.mortisetls.core.testing.ToolFiles.passwordOf;
import static org.mortisetls.core.testing.ToolFiles.path;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.KeyFileException.Kind;
import org.mortisetls.core.testing.Warnings;

/** Files from OpenSSL, certtool, keytool and Go. A key proves itself by matching its leaf. */
class ToolFilesTest {
  private static final char[] WRONG = "wrong".toCharArray();

  @TempDir Path folder;

  private static List<Path> filesIn(String folder) throws IOException {
    try (Stream<Path> files = Files.list(path(folder))) {
      return files.sorted().toList();
    }
  }

  static List<Path> identities() throws IOException {
    return filesIn("identities");
  }

  static List<Path> keys() throws IOException {
    return Stream.concat(
            filesIn("keys").stream(),
            Stream.of(path("rsa-strong.pvk"), path("rsa-weak.pvk"), path("rsa-open.blob")))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("identities")
  void aKeyStoreGivesItsKeyAndChain(Path store) throws Exception {
    assertEquals(
        List.of(certificate("leaf"), certificate("ca")),
        Identity.load(store, store, passwordOf(store)).credential().chain());
    assertTakesOnlyItsPassword(store);
  }

  @ParameterizedTest
  @MethodSource("keys")
  void aKeyMatchesItsCertificate(Path key) throws Exception {
    String leaf = key.getFileName().toString().startsWith("rsa") ? "rsa" : "leaf";
    assertEquals(
        List.of(certificate(leaf)),
        Identity.load(path(leaf + ".pem"), key, passwordOf(key)).credential().chain());
    assertTakesOnlyItsPassword(key);
  }

  private static void assertTakesOnlyItsPassword(Path file) throws IOException {
    if (passwordOf(file) == null) {
      assertEquals(
          KeyFiles.readPrivateKey(file).algorithm(),
          KeyFiles.readPrivateKey(file, WRONG).algorithm());
    } else {
      assertEquals(Kind.PASSWORD_MISSING, kindOfRefusal(file, null));
      assertEquals(Kind.PASSWORD_WRONG, kindOfRefusal(file, WRONG));
    }
  }

  private static Kind kindOfRefusal(Path file, char[] password) {
    return assertThrows(KeyFileException.class, () -> KeyFiles.readPrivateKey(file, password))
        .kind();
  }

  @ParameterizedTest
  @CsvSource({
    "compressed.pub, leaf.pem",
    "explicit-hybrid.pub, leaf.pem",
    "rsa-public.blob, rsa.pem"
  })
  void aPublicKeyComesOutAsItsCertificateHasIt(String key, String certificate) throws IOException {
    assertEquals(KeyFiles.readPublicKey(path(certificate)), KeyFiles.readPublicKey(path(key)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scrypt.pem | protected with scrypt, which is not supported; `openssl pkcs8",
        "camellia.p12 | protected with Camellia, which is not supported; `openssl pkcs12",
        "other-curve.pem | a curve that is none of P-256",
        "nokeys.p12 | the key store holds no private key"
      })
  void aRefusalNamesItsCause(String name, String cause) {
    Path file = path(name);
    assertFails(file, cause, () -> KeyFiles.readPrivateKey(file, passwordOf(file)));
  }

  @Test
  void explicitParametersWithAnotherGeneratorAreAnotherCurve() throws IOException {
    HexFormat hex = HexFormat.of();
    String der = hex.formatHex(KeyFiles.readPem(path("keys/explicit-open.pem")).get(0).contents());
    // The compressed generator of P-256 becomes its inverse.
    Path file =
        Files.write(folder.resolve("key"), hex.parseHex(der.replace("036b17d1", "026b17d1")));
    assertFails(file, "none of P-256", () -> KeyFiles.readPrivateKey(file));
  }

  @Test
  void aNetscapeSequenceGivesItsCertificates() throws Exception {
    assertEquals(
        List.of(certificate("ca"), certificate("other")),
        KeyFiles.readCertificates(path("netscape.pem")));
  }

  @Test
  void derElementsMayFollowEachOther() throws Exception {
    ByteArrayOutputStream der = new ByteArrayOutputStream();
    der.write(HexFormat.of().parseHex("06082a8648ce3d030107")); // As from `openssl ecparam`.
    for (String name : List.of("leaf.pem", "keys/pkcs8-md5-des.pem", "ca.pem", "compressed.pub")) {
      der.write(KeyFiles.readPem(path(name)).get(0).contents());
    }
    Path file = Files.write(folder.resolve("all"), der.toByteArray());
    assertEquals(2, Identity.load(file, file, passwordOf(file)).credential().chain().size());
    assertEquals(KeyFiles.readPublicKey(path("leaf.pem")), KeyFiles.readPublicKey(file));
  }

  @Test
  void aCompressedPointMustBeOnTheCurve() throws IOException {
    byte[] der = KeyFiles.readPem(path("compressed.pub")).get(0).contents();
    Arrays.fill(der, der.length - 32, der.length, (byte) 0);
    der[der.length - 1] = 1;
    Path file = Files.write(folder.resolve("key"), der);
    assertFails(file, "not on the curve", () -> KeyFiles.readPublicKey(file));
  }

  @Test
  void certificatesOutsideTheChainAreReadAndTheirAbsenceFromAnIdentityIsLogged() throws Exception {
    Path store = path("certfile.p12");
    assertEquals(
        List.of(certificate("leaf"), certificate("ca"), certificate("other")),
        KeyFiles.readCertificates(store, passwordOf(store)));
    try (Warnings warnings = new Warnings(KeyFiles.class)) {
      assertEquals(2, Identity.load(store, store, passwordOf(store)).credential().chain().size());
      assertTrue(warnings.text().contains("\"CN=other\" is not in the key's chain"));
    }
  }

  @ParameterizedTest
  @CsvSource({"openssl-unencrypted.p12", "go-pbmac1-unicode.p12", "keytool.jceks"})
  void aStoreThatWasAlteredIsRefused(String name) throws IOException {
    Path original = path("identities/" + name);
    byte[] bytes = Files.readAllBytes(original);
    bytes[bytes.length / 3] ^= 1;
    Path store = Files.write(folder.resolve("store"), bytes);
    assertFails(store, "was altered", () -> KeyFiles.readCertificates(store, passwordOf(original)));
  }

  @ParameterizedTest
  @CsvSource({"rsa-open.blob", "rsa-weak.pvk", "identities/go-open.p12"})
  void aFileThatIsCutShortSaysSo(String name) throws IOException {
    Path file =
        Files.write(folder.resolve("key"), Arrays.copyOf(Files.readAllBytes(path(name)), 600));
    assertFails(file, "cut short", () -> KeyFiles.readPrivateKey(file, passwordOf(path(name))));
  }
}
