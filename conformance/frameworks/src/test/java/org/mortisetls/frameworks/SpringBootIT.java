package org.mortisetls.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Peers;
import org.mortisetls.interop.harness.Program;

/** The executable jars of {@code boot}, which have nothing of Mortise's inside, for curl. */
class SpringBootIT {
  private static final String BODY = "0123456789".repeat(30_000);
  private static final String ALPN_WARNING = "Jetty cannot load Mortise's ALPN processor";

  private final Site site;
  private final Jvm jvm;

  SpringBootIT(@TempDir Path folder) throws IOException {
    site = new Site(folder);
    jvm = new Jvm(site);
  }

  private static Path jar(String classifier) {
    return Peers.conformance().resolve("frameworks/boot/target/boot-" + classifier + ".jar");
  }

  private List<String> settings() {
    return List.of(
        "--server.address=" + Loopback.HOST,
        "--server.port=0",
        "--server.http2.enabled=true",
        "--server.ssl.certificate=" + site.serverFiles.certificates(),
        "--server.ssl.certificate-private-key=" + site.serverFiles.key(),
        "--server.shutdown=immediate",
        "--logging.level.org.mortisetls=debug");
  }

  @ParameterizedTest
  @CsvSource({"tomcat, Tomcat", "jetty, Jetty"})
  void itServesHttp2UnderTheAgent(String classifier, String server) throws Exception {
    Path upload = Files.writeString(site.folder.resolve("body"), BODY);
    try (Program boot = jvm.startUnderAgent("-jar", jar(classifier), settings())) {
      int port = boot.awaitPort(server + " started on port (\\d+) ");
      for (String tls : List.of("1.3", "1.2")) {
        for (var http : Map.of("--http2", "2", "--http1.1", "1.1", "--no-alpn", "1.1").entrySet()) {
          String answer =
              site.curl(
                  port,
                  List.of(http.getKey(), "--tls-max", tls),
                  List.of("--header", "Content-Type: text/plain", "--data-binary", "@" + upload));
          assertTrue(answer.startsWith(BODY), boot::output);
          assertEquals(" HTTP " + http.getValue() + "\n", answer.substring(BODY.length()));
        }
      }
      Jvm.assertCarried(6, "server", boot.output());
      assertFalse(boot.output().contains(ALPN_WARNING), boot::output);
    }
  }

  @Test
  void withoutTheAgentStartUpSaysWhatJettyNeeds() throws Exception {
    try (Program boot =
        jvm.start(
            jvm.providers("Mortise"),
            "--class-path",
            Jvm.path(Jvm.mortise(), BouncyCastleProvider.class, jar("jetty")),
            "org.springframework.boot.loader.launch.JarLauncher",
            settings())) {
      boot.await(ALPN_WARNING + ".*-javaagent:tls-agent.jar.*org.mortisetls:tls-jsse");
    }
  }
}
