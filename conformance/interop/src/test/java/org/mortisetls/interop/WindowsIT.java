package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;
import static org.mortisetls.api.KeyAlgorithm.RSA;
import static org.mortisetls.core.trust.UnknownStatus.ACCEPT;
import static org.mortisetls.core.trust.UnknownStatus.REFUSE;
import static org.mortisetls.core.trust.UnknownStatus.REFUSE_LEAF;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.core.trust.UnknownStatus;
import org.mortisetls.fixtures.CertificateDraft;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.fixtures.TestLog;
import org.mortisetls.interop.harness.Peers;

/**
 * The platform's verifier, key files and {@code mortise.cmd} on a Windows JDK under Wine, whose
 * crypt32 is not Microsoft's. Wine starts slowly, so all runs first, in one batch.
 */
@EnabledForJreRange(minVersion = 25, disabledReason = "it brings its own JDK, so once is enough")
class WindowsIT {
  static final String HOST = "www.example.test";

  @SuppressWarnings("TimeInStaticInitializer") // Certificates are dated by days around it.
  private static final Instant NOW = Instant.now();

  private static final Duration DAY = Duration.ofDays(1);

  /** What {@link WindowsProbe} is to ask, and a pattern for its answer. */
  private record Case(
      String name, String host, UnknownStatus policy, boolean extraRoots, String answer) {}

  private static final List<Case> cases = new ArrayList<>();
  @TempDir static Path folder;
  private static String output;

  @BeforeAll
  static void runAll() throws Exception {
    writeCases();
    install(folder.resolve("Program Files (x86)"));

    Files.writeString(
        folder.resolve("wine.security"),
        """
        security.provider.1=%s
        security.provider.2=SUN
        security.provider.3=SunRsaSign
        security.provider.4=SunEC
        security.provider.5=SunJSSE
        security.provider.6=SunJCE
        """
            .formatted(WineRandom.class.getName()));
    // Wine 8 caches each serial number that it has looked up as good, even a revoked one. So the
    // cache is emptied, and no revoked certificate is asked about twice.
    output =
        Wine.run(
            folder,
            """
            rmdir /s /q "%USERPROFILE%\\AppData\\LocalLow\\Microsoft\\CryptnetUrlCache"
            reg import stores.reg
            set MORTISE_JAVA_OPTS=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ActiveProcessorCount=1 -Djava.security.properties=wine.security
            set "PATH=%CD%\\Program Files (x86)\\bin;%PATH%"
            cmd /c mortise cert --out "my keys" --name example.test
            echo cert: %ERRORLEVEL%
            cmd /c mortise --no-such-option
            echo usage: %ERRORLEVEL%
            "%JAVA_HOME%\\bin\\java" %MORTISE_JAVA_OPTS% --enable-native-access=ALL-UNNAMED -cp "Program Files (x86)\\lib\\*" org.mortisetls.interop.WindowsProbe
            exit 0
            """);
  }

  private static void writeCases() throws Exception {
    TestCa root = authority(TestCa.selfSigned(RSA), "CN=Root");
    TestCa issuer = authority(root.draft(RSA), "CN=Test CA");
    TestCa distrusted = authority(root.draft(RSA), "CN=Distrusted CA");
    TestCa extra = authority(TestCa.selfSigned(RSA), "CN=Extra Root");
    TestCa stranger = authority(TestCa.selfSigned(RSA), "CN=Unknown Root");
    Files.writeString(folder.resolve("extra.pem"), TestLeaf.pem(List.of(extra.certificate())));
    Files.writeString(
        folder.resolve("stores.reg"),
        "REGEDIT4\r\n\r\n"
            + Wine.storeHolding("Root", root.certificate())
            + Wine.storeHolding("Disallowed", distrusted.certificate()));
    // Wine caches a CRL by its address.
    String crl = UUID.randomUUID() + ".crl";
    TestLeaf listed = pointingTo(crl, issuer);
    TestLeaf revoked = pointingTo(crl, issuer);
    TestLeaf revokedServer = pointingTo(crl, issuer);
    revokedServer.writePem(folder.resolve("revoked-server"));
    writeCrl(folder.resolve(crl), issuer, revoked, revokedServer);
    TestLeaf plain = leaf(issuer).issue();
    TestLeaf forClients = leaf(issuer).purposes(KeyPurposeId.id_kp_clientAuth).issue();
    TestLeaf forServers = leaf(issuer).purposes(KeyPurposeId.id_kp_serverAuth).issue();
    TestLeaf underExtra = leaf(extra).issue();

    add("trusted", plain, "a path of 3");
    add("unknown", underExtra, "UNKNOWN_ISSUER .*Windows");
    add(
        "self-signed",
        TestCa.selfSigned(RSA).key(stranger.asLeaf().keyPair()).names(HOST).issue(),
        "UNKNOWN_ISSUER .*UNTRUSTED_ROOT");
    add(
        "expired",
        leaf(issuer).valid(NOW.minus(DAY), NOW.minusSeconds(60)).issue(),
        "CERTIFICATE_EXPIRED .*Windows");
    add(
        "early",
        leaf(issuer).valid(NOW.plus(DAY), NOW.plus(DAY)).issue(),
        "CERTIFICATE_NOT_YET_VALID .*Windows");
    add("wrong-name", issuer.issue(P_256, "other.test"), "NAME_MISMATCH .*Windows");
    add("wrong-usage", forClients, "WRONG_PURPOSE .*Windows");
    add("distrusted", leaf(distrusted).issue(), "CERTIFICATE_DISTRUSTED .*Windows.*Distrusted CA");
    add("revoked", revoked, "CERTIFICATE_REVOKED .*Windows");
    add(new Case("known-status", HOST, REFUSE_LEAF, false, "a path of 3"), listed);
    add(
        new Case("unknown-status", HOST, REFUSE_LEAF, false, "REVOCATION_UNKNOWN .*Test Leaf"),
        plain);
    add(
        new Case("unknown-issuer-status", HOST, REFUSE, false, "REVOCATION_UNKNOWN .*Test CA"),
        listed);
    add(new Case("extra-root", HOST, ACCEPT, true, "a path of 2"), underExtra);
    add(new Case("beside-extra-root", HOST, ACCEPT, true, "a path of 3"), plain);
    add(
        new Case("under-neither", HOST, ACCEPT, true, "UNKNOWN_ISSUER .*Windows"),
        leaf(stranger).issue());
    add(new Case("client", "client", ACCEPT, false, "a path of 3"), forClients);
    add(new Case("no-client", "client", ACCEPT, false, "WRONG_PURPOSE .*Windows"), forServers);

    // Windows accepts these, and our own rules do not.
    add(
        "common-name",
        issuer.draft(P_256).subject("CN=" + HOST).issue(),
        "NAME_MISMATCH (?!.*Windows)");
    TestLeaf mustStaple =
        leaf(issuer)
            .extension(
                new ASN1ObjectIdentifier("1.3.6.1.5.5.7.1.24"),
                false,
                new DERSequence(new ASN1Integer(5)))
            .issue();
    add("no-staple", mustStaple, "REVOCATION_UNKNOWN .*must-staple");
    add("stapled", mustStaple, "a path of 3");
    Files.write(
        folder.resolve("stapled/staple"),
        TestLog.ocspResponse(issuer, mustStaple.certificate(), new byte[0], NOW));

    Files.write(
        folder.resolve("cases.txt"),
        cases.stream()
            .map(
                each -> "%s %s %s %s".formatted(each.name, each.host, each.policy, each.extraRoots))
            .toList());
  }

  /**
   * Wine 8 now and then refuses a sound ECDSA signature, so the key is RSA. It is a new one, as
   * Wine finds an issuer by its key.
   */
  private static TestCa authority(CertificateDraft draft, String name) {
    return draft.key(TestKeys.rsa(RSA, 2048)).subject(name).issueCa();
  }

  private static CertificateDraft leaf(TestCa issuer) {
    return issuer.draft(P_256).names(HOST);
  }

  private static void add(String name, TestLeaf leaf, String answer) throws IOException {
    add(new Case(name, HOST, ACCEPT, false, answer), leaf);
  }

  private static void add(Case added, TestLeaf leaf) throws IOException {
    leaf.writePem(folder.resolve(added.name));
    cases.add(added);
  }

  private static TestLeaf pointingTo(String crl, TestCa issuer) {
    String url = "http://127.0.0.1:" + WindowsProbe.CRL_PORT + "/" + crl;
    var name =
        new DistributionPointName(
            new GeneralNames(new GeneralName(GeneralName.uniformResourceIdentifier, url)));
    var points =
        new CRLDistPoint(new DistributionPoint[] {new DistributionPoint(name, null, null)});
    return leaf(issuer).extension(Extension.cRLDistributionPoints, false, points).issue();
  }

  private static void writeCrl(Path file, TestCa issuer, TestLeaf... revoked) throws IOException {
    Date yesterday = Date.from(NOW.minus(DAY));
    var crl =
        new JcaX509v2CRLBuilder(issuer.certificate(), yesterday)
            .setNextUpdate(Date.from(NOW.plus(DAY)));
    for (TestLeaf leaf : revoked) {
      crl.addCRLEntry(leaf.certificate().getSerialNumber(), yesterday, CRLReason.keyCompromise);
    }
    Files.write(file, crl.build(issuer.signer()).getEncoded());
  }

  /** Lays the launcher and this test's class path out as the command's archive is. */
  private static void install(Path home) throws IOException {
    Path launcher = Peers.conformance().resolveSibling("tls-cli/src/archive/bin/mortise.cmd");
    Files.writeString(
        Files.createDirectories(home.resolve("bin")).resolve("mortise.cmd"),
        Files.readString(launcher).replace("\n", "\r\n"));
    Path lib = Files.createDirectories(home.resolve("lib"));
    int number = 0;
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path jar = lib.resolve(number++ + ".jar");
      if (Files.isRegularFile(Path.of(entry))) {
        Files.copy(Path.of(entry), jar);
      } else if (!entry.isEmpty() && Files.isDirectory(Path.of(entry))) {
        String[] words = {"--create", "--file", jar.toString(), "-C", entry, "."};
        assertEquals(
            0, ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, words));
      }
    }
  }

  private static void assertPrinted(String label, String pattern) {
    assertTrue(Pattern.compile("(?m)^" + label + ": " + pattern).matcher(output).find(), output);
  }

  @TestFactory
  Stream<DynamicTest> windowsJudgesEachChain() {
    assertPrinted("kind", "WINDOWS");
    return cases.stream()
        .map(
            each ->
                DynamicTest.dynamicTest(each.name, () -> assertPrinted(each.name, each.answer)));
  }

  @Test
  void aHandshakeWaitsForWindowsAndSendsItsAlert() {
    assertPrinted("handshake", "hello$");
    assertPrinted("refusal", "CERTIFICATE_REVOKED .*certificate_revoked");
  }

  @Test
  void aKeyFileIsForItsOwnerAlone() throws IOException {
    assertPrinted("others on plain.txt", ".*Everyone");
    // Wine keeps an access list as Unix permissions, and adds SYSTEM when it reads them back.
    for (String name : List.of("written.key", "my keys.key.pem", "my keys.ca-key.pem")) {
      assertPrinted("others on " + name, "\\[NT AUTHORITY.SYSTEM]$");
    }
    assertArrayEquals(new byte[] {1}, Files.readAllBytes(folder.resolve("written.key")));
  }

  @Test
  void theLauncherPassesArgumentsAndTheExitStatus() throws IOException {
    assertPrinted("cert", "0$");
    Path keys = folder.resolve("my keys");
    Identity made = Identity.load(keys.resolve("cert.pem"), keys.resolve("key.pem"));
    assertTrue(ServerName.of("example.test").matches(made.credential().chain().get(0)));
    assertPrinted("mortise", ".*--no-such-option");
    assertPrinted("usage", "2$");
  }
}
