package org.mortisetls.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.interop.harness.Report;
import org.mortisetls.jsse.Jsse;
import org.mortisetls.provider.jca.Jca;

/** A JVM that gets Mortise from its java.security file alone, with nothing else on its paths. */
class InstalledProviderIT {
  private static final String PASSWORD = new String(Site.PASSWORD);

  private final Site site;
  private final Jvm jvm;

  InstalledProviderIT(@TempDir Path folder) throws IOException {
    site = new Site(folder);
    jvm = new Jvm(site);
  }

  private static String libraries() throws URISyntaxException {
    return Jvm.path(Jvm.mortise(), BouncyCastleProvider.class);
  }

  /** Runs a JVM whose providers are Mortise, the JDK's own, and then {@code last}. */
  private void java(List<String> last, Object... arguments) throws Exception {
    ProcessBuilder command =
        jvm.command(
            jvm.providers("Mortise", last.toArray(String[]::new)),
            jvm.trust(),
            "-Djavax.net.ssl.keyStorePassword=" + PASSWORD,
            List.of(arguments));
    Program.run(withToken(command), Duration.ofMinutes(1));
  }

  private ProcessBuilder withToken(ProcessBuilder command) {
    command.environment().put("SOFTHSM2_CONF", site.folder.resolve("softhsm.conf").toString());
    return command;
  }

  private void assertBothClientsAuthenticate(List<String> lastProviders, Object... options)
      throws Exception {
    try (Program go = site.goServer("--http", "--ca", site.rootFile)) {
      java(
          lastProviders,
          List.of(options),
          PlainProgram.class.getName(),
          Site.uri("localhost", Report.port(go)));
      for (String http : List.of("HTTP/1.1", "HTTP/2.0")) {
        Report report = Report.next(go);
        assertEquals(http, report.text("http"));
        assertEquals(NamedGroup.X25519MLKEM768.code(), report.number("group"));
        assertEquals(1, report.number("peer-certificates"));
      }
    }
  }

  private static List<String> classPath() throws URISyntaxException {
    return List.of("--class-path", Jvm.path(PlainProgram.class, libraries()));
  }

  private static List<String> modulePath() throws URISyntaxException {
    return List.of("--module-path", libraries(), "--class-path", Jvm.path(PlainProgram.class));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theJdksClientsUseItUnchanged(boolean modules) throws Exception {
    assertBothClientsAuthenticate(
        List.of(),
        "-Djavax.net.ssl.keyStore=" + site.keyStore(site.client),
        modules ? modulePath() : classPath());
  }

  private void assertFailsWith(String reason, String entry, Object... libraries) throws Exception {
    try (Program go = site.goServer("--http");
        Program java =
            jvm.start(
                jvm.providers(entry),
                jvm.trust(),
                List.of("--class-path", Jvm.path(Jvm.path(libraries), PlainProgram.class)),
                PlainProgram.class.getName(),
                Site.uri("localhost", Report.port(go)))) {
      assertEquals(1, java.awaitExit(), java::output);
      assertTrue(
          Pattern.compile("ProviderException: Mortise cannot .*" + reason)
              .matcher(java.output())
              .find(),
          java::output);
    }
  }

  @Test
  void withoutACryptoProviderItSaysSo() throws Exception {
    assertFailsWith(
        "add the artifact org.mortisetls:provider-bc",
        "Mortise",
        Jsse.class,
        ClientConfig.class,
        CryptoProvider.class);
  }

  @Test
  void withoutTheCoreItSaysSo() throws Exception {
    assertFailsWith(
        "org/mortisetls/core", "Mortise", Jsse.class, CryptoProvider.class, Hpke.class, Jca.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Mortise", "org.mortisetls.jsse.MortiseProvider"})
  void withNothingButItsOwnJarItSaysSo(String entry) throws Exception {
    assertFailsWith("needs tls-api and tls-core", entry, Jsse.class);
  }

  @Test
  void withAnOldBouncyCastleItSaysSo() throws Exception {
    assertFailsWith("1\\.79", "Mortise", Jvm.mortise(), Jvm.OLD_BCPROV);
  }

  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "false, true"})
  void aKeyThatStaysInSoftHsmSigns(boolean rsa, boolean modules) throws Exception {
    Path tokens = Files.createDirectory(site.folder.resolve("tokens"));
    Files.writeString(
        site.folder.resolve("softhsm.conf"), "directories.tokendir = " + tokens + "\n");
    Program.run(
        withToken(
            Program.command(
                "softhsm2-util",
                "--init-token",
                "--free",
                "--label=test",
                "--pin=" + PASSWORD,
                "--so-pin=" + PASSWORD)),
        Duration.ofMinutes(1));
    Path settings =
        Files.writeString(
            site.folder.resolve("pkcs11.cfg"),
            """
            name = SoftHSM
            library = /usr/lib/softhsm/libsofthsm2.so
            slotListIndex = 0
            attributes(*, CKO_PRIVATE_KEY, *) = {
              CKA_SENSITIVE = true
              CKA_EXTRACTABLE = false
            }
            """);
    List<String> token = List.of("SunPKCS11 " + settings);
    TestLeaf leaf =
        site.authority.issue(rsa ? KeyAlgorithm.RSA : KeyAlgorithm.P_256, "client.example");
    java(token, classPath(), TokenImport.class.getName(), site.keyStore(leaf), PASSWORD);
    assertBothClientsAuthenticate(
        token,
        modules ? modulePath() : classPath(),
        "-Djavax.net.ssl.keyStore=NONE",
        "-Djavax.net.ssl.keyStoreType=PKCS11");
  }
}
