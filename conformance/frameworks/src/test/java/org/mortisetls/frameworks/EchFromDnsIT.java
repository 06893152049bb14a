package org.mortisetls.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import kotlin.Unit;
import okhttp3.OkHttpClient;
import okio.Okio;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.ech.EchKey;
import org.mortisetls.fixtures.TestDns;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Peers;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.interop.harness.Report;
import org.mortisetls.jsse.MortiseProvider;

/** Unchanged programs on java.net.http and OkHttp reach Go with ECH, by one system property. */
class EchFromDnsIT {
  private static final String HIDDEN = "hidden.test";
  private static final String PUBLIC_NAME = "public.test";
  private static final List<String> CLIENTS = List.of("jdk", "okhttp");

  @TempDir Path folder;

  @ParameterizedTest(name = "on the {0}, {1}, through {2}")
  @CsvSource({
    "agent, where-published, system",
    "agent, required, doh",
    "provider, where-published, doh"
  })
  void theNameIsHiddenAndAChangeOfKeyCostsOneConnection(
      String installation, String mode, String resolver) throws Exception {
    Site site = new Site(folder);
    Jvm jvm = new Jvm(site);
    Files.writeString(folder.resolve("hosts"), Loopback.HOST + " localhost " + HIDDEN + "\n");
    EchKey key = EchKey.generate(PUBLIC_NAME);
    try (var wire = new Wiretap();
        var dns = new TestDns()) {
      String owner = "_" + wire.port() + "._https." + HIDDEN;
      dns.publish(owner + " 3600 HTTPS 1 " + HIDDEN + ". ech=" + key.configs());
      String where =
          resolver.equals("doh")
              ? "," + dns.serveHttps(site.authority.issue(KeyAlgorithm.P_256, Loopback.HOST))
              : "";
      try (Program program =
          jvm.start(
              jvm.trust(),
              "-Dmortise.ech=" + mode + where,
              // These take the place of the system's resolver.
              List.of("-Ddns.server=" + dns.address(), "-Ddns.search=test"),
              installation.equals("agent")
                  ? underTheAgent()
                  : List.of(
                      jvm.providers(MortiseProvider.class.getName()),
                      Jvm.main(FetchOnDemand.class)),
              Site.uri(HIDDEN, wire.port()))) {
        try (Program go = goServer(site, key, wire)) {
          for (String client : CLIENTS) {
            assertAccepted(fetch(program, client));
          }
        }
        // DNS still has the old key.
        try (Program go = goServer(site, EchKey.generate(PUBLIC_NAME), wire)) {
          for (String client : CLIENTS) {
            String outcome = fetch(program, client);
            if (!outcome.contains(
                "ech rejected")) { // It may first find its pooled connection gone.
              assertTrue(outcome.contains("Exception"), outcome);
              outcome = fetch(program, client);
            }
            assertTrue(
                outcome.contains("SSLHandshakeException") && outcome.contains("ech rejected"),
                outcome);
            assertAccepted(fetch(program, client));
          }
        }
        Jvm.assertCarried(4, "client", program.output());
        assertFalse(
            installation.equals("agent") && program.output().contains("SLF4J"), program::output);
      }
      assertEquals(List.of(owner), dns.questions());
      assertTrue(wire.seen().contains(PUBLIC_NAME));
      assertFalse(wire.seen().contains(HIDDEN));
    }
  }

  /**
   * The class path has nothing of Mortise's or dnsjava's, and the program has a logger of its own.
   */
  private static List<String> underTheAgent() throws URISyntaxException {
    return List.of(
        Jvm.AGENT,
        "-Dslf4j.provider=com.example.Logging",
        "--class-path",
        Jvm.path(FetchOnDemand.class, OkHttpClient.class, Okio.class, Unit.class),
        FetchOnDemand.class.getName());
  }

  private Program goServer(Site site, EchKey key, Wiretap wire) throws IOException {
    Path own = Files.createTempDirectory(folder, "go");
    TestLeaf.PemFiles files =
        site.authority.issue(KeyAlgorithm.P_256, HIDDEN, PUBLIC_NAME).writePem(own);
    key.write(own.resolve("ech.pem"));
    Program go =
        Program.start(
            Peers.go(),
            "server",
            "--http",
            "--cert",
            files.certificates(),
            "--key",
            files.key(),
            "--ech-key",
            own.resolve("ech.pem"));
    wire.leadTo(Report.port(go));
    return go;
  }

  private static String fetch(Program program, String client) throws IOException {
    program.send(client + "\n");
    return program.await("outcome: (.*)\n").group(1);
  }

  /** The page is Go's own report of the connection. */
  private static void assertAccepted(String page) {
    assertTrue(page.contains(" name=" + HIDDEN + " alpn=h2 ech=true "), page);
  }
}
