package org.mortisetls.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.jsse.Jsse;

/** Web servers for curl. Each answers with the request's body and the client's name. */
class WebServersIT {
  private static final String BODY = "0123456789".repeat(30_000);

  private final Site site;

  WebServersIT(@TempDir Path folder) throws IOException {
    site = new Site(folder);
  }

  private void assertServes(int port) throws IOException {
    Path upload = Files.writeString(site.folder.resolve("body"), BODY);
    Map<String, String> httpVersions =
        Map.of("--http2", "2", "--http1.1", "1.1", "--no-alpn", "1.1");
    for (String tls : List.of("1.3", "1.2")) {
      for (var http : httpVersions.entrySet()) {
        String answer =
            site.curl(
                port,
                site.clientFlags(),
                http.getKey(),
                "--tls-max",
                tls,
                "--data-binary",
                "@" + upload);
        assertTrue(answer.startsWith(BODY));
        assertEquals(
            " CN=mortise TLSv" + tls + " HTTP " + http.getValue() + "\n",
            answer.substring(BODY.length()));
      }
    }
    String refusal =
        assertThrows(AssertionError.class, () -> site.curl(port, "--tls-max", "1.2")).getMessage();
    assertTrue(refusal.contains("alert handshake failure"), refusal);
  }

  @Test
  void jettyServesHttp2AndHttp1() throws Exception {
    var server = new Server();
    ServerConfig config =
        ServerConfig.builder()
            .identity(site.serverFiles.certificates(), site.serverFiles.key())
            .requireClientCertificate(site.roots())
            .build();
    ServerConnector connector = Recipes.jetty(server, config);
    connector.setHost(Loopback.HOST);
    server.setHandler(
        new Handler.Abstract() {
          @Override
          public boolean handle(Request request, Response response, Callback done)
              throws Exception {
            SSLSession session =
                ((EndPoint.SslSessionData) request.getAttribute(EndPoint.SslSessionData.ATTRIBUTE))
                    .sslSession();
            ConnectionInfo info = Jsse.info(session).orElseThrow();
            String answer =
                String.join(
                    " ",
                    Content.Source.asString(request),
                    session.getPeerPrincipal().getName(),
                    info.version().toString());
            Content.Sink.write(response, true, answer + (info.isResumed() ? " resumed" : ""), done);
            return true;
          }
        });
    server.start();
    try {
      int port = connector.getLocalPort();
      assertServes(port);
      // Jetty checks the Host header against the server's certificate, which a resumption lacks.
      String twice =
          site.curl(
              port,
              site.clientFlags(),
              "--http1.1",
              "--header",
              "Connection: close",
              Site.uri("localhost", port));
      assertEquals(" CN=mortise TLSv1.3 HTTP 1.1\n CN=mortise TLSv1.3 resumed HTTP 1.1\n", twice);
    } finally {
      server.stop();
    }
  }

  @Test
  void tomcatServesHttp2AndHttp1() throws Exception {
    KeyManager[] keys = Site.keyManagers(site.server);
    X509TrustManager trust = Jsse.trustManager(site.roots());
    var clients = new AtomicInteger();
    SSLContext context =
        Recipes.onManagers(keys, new TrustManager[] {new Counting(trust, clients)});
    Connector connector = Recipes.tomcat(context, (X509KeyManager) keys[0], trust);
    connector.setProperty("address", Loopback.HOST);
    connector.setPort(0);
    connector.findSslHostConfigs()[0].setCertificateVerification("required");
    var tomcat = new Tomcat();
    tomcat.setSilent(true);
    tomcat.setBaseDir(site.folder.toString());
    tomcat.setConnector(connector);
    Tomcat.addServlet(tomcat.addContext("", null), "echo", new EchoServlet()).addMapping("/");
    tomcat.start();
    try {
      assertServes(connector.getLocalPort());
      assertEquals(6, clients.get());
    } finally {
      tomcat.stop();
      tomcat.destroy();
    }
  }

  /** Only our context is given this manager, so its count shows who carried the connections. */
  private record Counting(X509TrustManager trust, AtomicInteger clients)
      implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      trust.checkClientTrusted(chain, type);
      clients.incrementAndGet();
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      trust.checkServerTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return trust.getAcceptedIssuers();
    }
  }

  private static final class EchoServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      var chain =
          (X509Certificate[]) request.getAttribute("jakarta.servlet.request.X509Certificate");
      response
          .getWriter()
          .print(
              String.join(
                  " ",
                  new String(request.getInputStream().readAllBytes(), UTF_8),
                  chain[0].getSubjectX500Principal().getName(),
                  (String) request.getAttribute("jakarta.servlet.request.secure_protocol")));
    }
  }
}
