package com.example.metrics;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;

/**
 * An HTTPS server that answers every request with the metrics of its handshakes, for Prometheus.
 */
public final class MeteredServer {
  private MeteredServer() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 3) {
      System.err.println("usage: MeteredServer CERT KEY PORT");
      System.exit(2);
    }
    var registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    ServerConfig config =
        ServerConfig.builder()
            .identity(Path.of(args[0]), Path.of(args[1]))
            .listener(new HandshakeMetrics(registry))
            .build();

    try (var port =
        new ServerSocket(Integer.parseInt(args[2]), 0, InetAddress.getLoopbackAddress())) {
      System.out.println("listening on port " + port.getLocalPort());
      while (true) {
        Socket scraper = port.accept();
        scraper.setSoTimeout(30_000);
        new Thread(() -> answer(scraper, config, registry)).start();
      }
    }
  }

  private static void answer(
      Socket scraper, ServerConfig config, PrometheusMeterRegistry registry) {
    try (TlsStream tls = TlsStream.server(config, scraper)) {
      var request = new BufferedReader(new InputStreamReader(tls.input(), US_ASCII));
      String header = request.readLine();
      while (header != null && !header.isEmpty()) {
        header = request.readLine();
      }
      String head =
          "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Type: text/plain; version=0.0.4";
      tls.output().write((head + "\r\n\r\n" + registry.scrape()).getBytes(UTF_8));
    } catch (IOException e) {
      System.err.println("failed: " + e.getMessage());
    }
  }
}
