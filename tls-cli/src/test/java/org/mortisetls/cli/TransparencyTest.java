package org.mortisetls.cli;

import static org.mortisetls.api.KeyAlgorithm.P_256;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLog;

class TransparencyTest {
  private static final TestCa CA = TestCa.create();
  private static final TestLog A = TestLog.create("A", P_256);
  private static final TestLog B = TestLog.create("B", P_256);
  private static final TestLog C = TestLog.create("C", P_256);

  @TempDir Path folder;

  private List<Object> options(String json) throws IOException {
    return List.of(
        "--cafile",
        CA.writePem(folder),
        "--ct-logs",
        Files.writeString(folder.resolve("logs.json"), json));
  }

  @Test
  void theClientDemandsSctsOfTheListedLogs() throws Exception {
    var files = TestLog.embed(CA, CA.issue(P_256, "localhost"), A, B, C).writePem(folder);
    Instant now = Instant.now();
    try (var server = new Server("--certs", files.certificates(), "--key", files.key(), "echo")) {
      server
          .echoes(options(TestLog.listOf(now, A, B, C)))
          .reports(
              "SCT in the certificate from \"C\" of \"C Inc.\" at 2021-01-01T00:00:00Z: valid");
      Run.of(server.client(options(TestLog.listOf(now, A, B)))).fails("2 of 3 logs", "unknown log");
      Run.of(server.client(options(TestLog.listOf(now.minus(Duration.ofDays(71)), A, B, C))))
          .fails("stale log list", "logs.json", "is 71 days old");
      Run.of(server.client(options("<html>"))).fails("logs.json", "not valid JSON");
      Run.of(server.client("--insecure", "--ct-logs", folder.resolve("logs.json")))
          .isWrongUsage("--insecure would ignore", "--ct-logs");
    }
  }
}
