package org.mortisetls.frameworks;

import io.grpc.netty.GrpcSslContexts;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.net.URL;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import okhttp3.OkHttpClient;
import org.apache.catalina.connector.Connector;
import org.apache.coyote.http2.Http2Protocol;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.apache.tomcat.util.net.SSLHostConfigCertificate;
import org.apache.tomcat.util.net.SSLUtil;
import org.eclipse.jetty.alpn.server.ALPNServerConnectionFactory;
import org.eclipse.jetty.http2.server.HTTP2ServerConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.jsse.Jsse;
import org.mortisetls.jsse.MortiseProvider;

/** The code of docs/frameworks.md and docs/jsse.md, which the tests of this module run. */
final class Recipes {
  private Recipes() {}

  static SSLContext onManagers(KeyManager[] keyManagers, TrustManager[] trustManagers)
      throws GeneralSecurityException {
    SSLContext context = SSLContext.getInstance("TLS", new MortiseProvider());
    context.init(keyManagers, trustManagers, null);
    return context;
  }

  static HttpClient httpClientWithEch(TrustRoots roots, EchConfigList echConfigs) {
    ClientConfig config = ClientConfig.builder().trust(roots).with(Ech.client(echConfigs)).build();
    HttpClient client = HttpClient.newBuilder().sslContext(Jsse.context(config)).build();
    return client;
  }

  static String describe(SSLSession session) {
    ConnectionInfo info = Jsse.info(session).orElseThrow();
    String summary = info.group().orElseThrow() + " " + Ech.status(info) + " " + info.isResumed();
    return summary;
  }

  static HttpsURLConnection urlConnection(URL url, SSLSocketFactory factory) throws IOException {
    var connection = (HttpsURLConnection) url.openConnection();
    connection.setSSLSocketFactory(factory);
    return connection;
  }

  static OkHttpClient okHttp(TrustRoots roots) {
    SSLContext context = Jsse.context(ClientConfig.builder().trust(roots).build());
    OkHttpClient client =
        new OkHttpClient.Builder()
            .sslSocketFactory(context.getSocketFactory(), Jsse.trustManager(roots))
            .build();
    return client;
  }

  static SslContext netty(SslContextBuilder builder) throws SSLException {
    SslContext context =
        builder.sslProvider(SslProvider.JDK).sslContextProvider(new MortiseProvider()).build();
    return context;
  }

  static SslContext grpc(SslContextBuilder builder, Provider mortise) throws SSLException {
    SslContext context =
        GrpcSslContexts.configure(builder, SslProvider.JDK).sslContextProvider(mortise).build();
    return context;
  }

  static ServerConnector jetty(Server server, ServerConfig config) {
    var tls = new SslContextFactory.Server();
    tls.setSslContext(Jsse.context(config));
    var http = new HttpConfiguration();
    http.addCustomizer(new SecureRequestCustomizer());
    var alpn = new ALPNServerConnectionFactory();
    alpn.setDefaultProtocol("http/1.1");
    var connector =
        new ServerConnector(
            server,
            new SslConnectionFactory(tls, "alpn"),
            alpn,
            new HTTP2ServerConnectionFactory(http),
            new HttpConnectionFactory(http));
    server.addConnector(connector);
    return connector;
  }

  static Connector tomcat(SSLContext context, X509KeyManager keys, X509TrustManager trust) {
    var host = new SSLHostConfig();
    var certificate = new SSLHostConfigCertificate(host, SSLHostConfigCertificate.Type.UNDEFINED);
    certificate.setSslContext(SSLUtil.createSSLContext(context, keys, trust));
    host.addCertificate(certificate);
    var connector = new Connector();
    connector.setScheme("https");
    connector.setSecure(true);
    connector.setProperty("SSLEnabled", "true");
    connector.addSslHostConfig(host);
    connector.addUpgradeProtocol(new Http2Protocol());
    return connector;
  }

  static Connection postgres(String url, Properties properties, Path folder) throws SQLException {
    Security.insertProviderAt(new MortiseProvider(), 1);
    properties.setProperty("sslmode", "verify-full");
    properties.setProperty("sslrootcert", folder.resolve("ca.pem").toString());
    properties.setProperty("sslcert", folder.resolve("cert.pem").toString());
    properties.setProperty("sslkey", folder.resolve("key.pk8").toString());
    Connection connection = DriverManager.getConnection(url, properties);
    return connection;
  }
}
