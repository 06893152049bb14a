package org.mortisetls.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.Security;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.jsse.Jsse;
import org.mortisetls.jsse.MortiseProvider;
import org.postgresql.PGConnection;
import org.postgresql.ssl.PGjdbcHostnameVerifier;

/** The PostgreSQL driver, with its own socket factory, against Debian's server. */
public class PostgresIT {
  private static final boolean AS_ROOT = System.getProperty("user.name").equals("root");
  private static final List<SSLSession> SESSIONS = new CopyOnWriteArrayList<>();

  private static Site site;
  private static Program server;
  private static int port;

  /** The driver's own check, which is the one place where it shows its session. */
  public static final class WatchingVerifier extends PGjdbcHostnameVerifier {
    @Override
    public boolean verify(String host, SSLSession session) {
      SESSIONS.add(session);
      return super.verify(host, session);
    }
  }

  @BeforeAll
  static void startServer(@TempDir Path folder) throws IOException {
    site = new Site(folder);
    Path clientKey = Files.write(folder.resolve("key.pk8"), site.client.jcaKey().getEncoded());
    Path rules =
        Files.writeString(folder.resolve("hba.conf"), "hostssl all all 127.0.0.1/32 cert\n");
    for (Path key : List.of(clientKey, site.serverFiles.key())) {
      Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-------"));
    }
    if (AS_ROOT) {
      Program.run("chown", "--recursive", "postgres", folder);
    }
    Path data = folder.resolve("data");
    Program.run(
        tool("initdb", "--no-sync", "--username=mortise", "--auth=reject", data),
        Duration.ofMinutes(1));
    port = Loopback.freePort();
    server =
        Program.start(
            tool(
                "postgres",
                List.of("-D", data, "-h", Loopback.HOST, "-p", port, "--unix_socket_directories="),
                List.of("--hba_file=" + rules, "--ssl=on", "--ssl_ca_file=" + site.rootFile),
                "--ssl_cert_file=" + site.serverFiles.certificates(),
                "--ssl_key_file=" + site.serverFiles.key()));
    server.await("ready to accept connections");
  }

  /** PostgreSQL does not run as root, so root runs it as the user that its package made. */
  private static ProcessBuilder tool(String name, Object... arguments) throws IOException {
    List<String> user =
        AS_ROOT
            ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups")
            : List.of();
    try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
      Path program =
          versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin").resolve(name);
      return Program.command(user, program, List.of(arguments)).directory(site.folder.toFile());
    }
  }

  @AfterAll
  static void stopServer() {
    Security.removeProvider(MortiseProvider.NAME);
    if (server != null) {
      server.close();
    }
  }

  private static Connection connect(String host) throws SQLException {
    var properties = new Properties();
    properties.setProperty("user", "mortise");
    properties.setProperty("sslhostnameverifier", WatchingVerifier.class.getName());
    SESSIONS.clear();
    return Recipes.postgres(
        "jdbc:postgresql://" + host + ":" + port + "/postgres", properties, site.folder);
  }

  private static String query(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      assertTrue(rows.next());
      return rows.getString(1);
    }
  }

  @Test
  void theServerKnowsTheClientByItsCertificate() throws Exception {
    try (Connection connection = connect("localhost")) {
      assertEquals(
          "TLSv1.3 /CN=mortise",
          query(
              connection,
              "select version || ' ' || client_dn from pg_stat_ssl where pid = pg_backend_pid()"));
      assertTrue(Jsse.info(SESSIONS.get(0)).isPresent());
      assertEquals("ab".repeat(500_000), query(connection, "select repeat('ab', 500000)"));
    }
  }

  @Test
  void pollingWithAOneMillisecondTimeoutKeepsTheConnection() throws Exception {
    try (Connection listening = connect("localhost");
        Connection other = connect("localhost");
        Statement statement = listening.createStatement()) {
      statement.execute("listen news");
      PGConnection driver = listening.unwrap(PGConnection.class);
      for (int poll = 0; poll < 20; poll++) {
        assertEquals(0, driver.getNotifications(1).length);
      }
      query(other, "select pg_notify('news', 'it arrived')");
      assertEquals("it arrived", driver.getNotifications(60_000)[0].getParameter());
    }
  }

  @Test
  void verifyFullRefusesAnotherName() {
    String message = assertThrows(SQLException.class, () -> connect(Loopback.HOST)).getMessage();
    assertTrue(message.contains("could not be verified"), message);
  }
}
