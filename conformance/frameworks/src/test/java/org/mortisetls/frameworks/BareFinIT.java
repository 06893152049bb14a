package org.mortisetls.frameworks;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.BasicHttpClientResponseHandler;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.apache.hc.core5.util.TimeValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.interop.harness.Report;

/** HTTP clients under the agent, against Python's server, which never sends close_notify. */
class BareFinIT {
  private static final int REQUESTS = 4;

  private final Site site;
  private final Jvm jvm;

  BareFinIT(@TempDir Path folder) throws IOException {
    site = new Site(folder);
    jvm = new Jvm(site);
  }

  static final class UrlConnection {
    public static void main(String[] arguments) throws IOException {
      try (InputStream body = URI.create(arguments[0]).toURL().openStream()) {
        System.out.println("read " + body.readAllBytes().length);
      }
    }
  }

  @Test
  void httpsUrlConnectionReadsABodyThatEndsWithTheConnection() throws Exception {
    try (Program python = site.pythonServer("https_server.py")) {
      URI uri = Site.uri("localhost", Report.port(python)).resolve("/until-end");
      String output =
          Jvm.finish(jvm.startUnderAgent(jvm.trust(), Jvm.main(UrlConnection.class), uri));
      assertTrue(output.contains("read 50000\n"), output);
      Jvm.assertCarried(1, "client", output);
    }
  }

  /** Makes a request for each byte of its input. */
  static final class Apache {
    public static void main(String[] arguments) throws IOException {
      var pool = new PoolingHttpClientConnectionManager();
      // On a slow machine, the pool would otherwise find a dropped connection before its reuse.
      pool.setDefaultConnectionConfig(
          ConnectionConfig.custom().setValidateAfterInactivity(TimeValue.ofHours(1)).build());
      try (var client = HttpClients.custom().setConnectionManager(pool).build()) {
        while (System.in.read() >= 0) {
          String body =
              client.execute(new HttpGet(arguments[0]), new BasicHttpClientResponseHandler());
          System.out.println(
              "read " + body.length() + ", kept " + pool.getTotalStats().getAvailable());
        }
      }
    }
  }

  @Test
  void apacheHttpClientRetriesOnAConnectionThatWasDropped() throws Exception {
    try (Program python = site.pythonServer("https_server.py");
        Program client =
            jvm.startUnderAgent(
                jvm.trust(), Jvm.main(Apache.class), Site.uri("localhost", Report.port(python)))) {
      for (int request = 0; request < REQUESTS; request++) {
        client.send(".");
        client.await("^read 50000, kept 1\n");
        python.await("dropped");
      }
      client.closeInput();
      Jvm.assertCarried(REQUESTS, "client", Jvm.finish(client));
    }
  }
}
