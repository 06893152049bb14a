package org.mortisetls.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Program;

class MetricsTest {
  private static final TestCa CA = TestCa.create();

  @Test
  void prometheusGetsTheShareOfPostQuantumHandshakes() throws IOException {
    Example example = Example.build("metrics");
    TestLeaf.PemFiles files = CA.issue(KeyAlgorithm.P_256, "localhost").writePem(example.folder());
    String classPath = Example.path("target/metrics.jar", "target/lib/*");
    try (Program server =
        example.start(
            "-cp",
            classPath,
            "com.example.metrics.MeteredServer",
            files.certificates(),
            files.key(),
            0)) {
      int port = server.awaitPort("listening on port (\\d+)\\n");
      assertThrows(TlsException.class, () -> scrape(port, "other.test", NamedGroup.X25519));
      server.await("failed: ");
      scrape(port, "localhost", NamedGroup.X25519);
      scrape(port, "localhost", NamedGroup.X25519MLKEM768);
      String page = scrape(port, "localhost", NamedGroup.X25519MLKEM768);

      assertEquals(2, sum(page, "tls_handshakes_seconds_count", "post_quantum=\"true\""), page);
      assertEquals(3, sum(page, "tls_handshakes_seconds_count", "role=\"server\""), page);
      assertEquals(1, sum(page, "tls_handshake_failures_total", "reason=\"ALERT_RECEIVED\""), page);
    }
  }

  private static String scrape(int port, String name, NamedGroup group) throws IOException {
    ClientConfig config =
        ClientConfig.builder()
            .trust(TrustRoots.of(List.of(CA.certificate())))
            .groups(group)
            .build();
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port);
        TlsStream tls = TlsStream.client(config, name, socket)) {
      tls.output().write("GET /metrics HTTP/1.1\r\n\r\n".getBytes(US_ASCII));
      return new String(tls.input().readAllBytes(), UTF_8);
    }
  }

  private static double sum(String page, String metric, String label) {
    return page.lines()
        .filter(line -> line.startsWith(metric + "{") && line.contains(label))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }
}
