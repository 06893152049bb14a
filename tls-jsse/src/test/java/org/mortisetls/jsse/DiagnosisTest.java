package org.mortisetls.jsse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyManagementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocket;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;

/** What a user of JSSE gets to see: the trace, the key log, errors and recorded events. */
class DiagnosisTest {
  private static final String TLS_13 = "TLSv1.3";
  private static final String KEY_LOG = "mortise.keyLogFile";
  private static final TestCa STRANGER =
      TestCa.selfSigned(KeyAlgorithm.P_256).subject("CN=Stranger").issueCa();

  @TempDir Path folder;

  private static SSLContext onManagers() throws GeneralSecurityException {
    return Stack.MORTISE.context(Pki.SERVER_KEYS);
  }

  private static SSLContext onConfigs() throws GeneralSecurityException {
    return Jsse.context(
        ClientConfig.builder().trust(Pki.roots()).build(),
        ServerConfig.builder().identity(Pki.identity(Pki.SERVER)).build());
  }

  /** Connects both kinds of context, and returns what was printed to standard error. */
  private static String connectWith(String property, String value) throws Exception {
    // The JDK reads javax.net.debug once, and must not see ours.
    new Pair(Stack.JDK.context(null), Stack.JDK.context(Pki.SERVER_KEYS), TLS_13).connect();
    PrintStream original = System.err;
    var printed = new ByteArrayOutputStream();
    System.setErr(new PrintStream(printed, true, UTF_8));
    System.setProperty(property, value);
    try {
      new Pair(onManagers(), onConfigs(), TLS_13).connect();
      new Pair(onConfigs(), onManagers(), TLS_13).connect();
      return printed.toString(UTF_8);
    } finally {
      System.clearProperty(property);
      System.setErr(original);
    }
  }

  private static long count(String text, String regex) {
    return Pattern.compile(regex).matcher(text).results().count();
  }

  @ParameterizedTest
  @CsvSource({"ssl, 2", "ssl:handshake, 2", "'SSL,handshake', 2", "all, 2", "'', 0", "false, 0"})
  void theJdksDebugPropertyTurnsTheTraceOn(String value, int traced) throws Exception {
    String printed = connectWith("javax.net.debug", value);
    assertEquals(traced, count(printed, "\\[client \\d+] >>> ClientHello"), printed);
    assertEquals(traced, count(printed, "\\[server \\d+] <<< ClientHello"), printed);
    assertEquals(traced, count(printed, "\\[server \\d+] connected"), printed);
  }

  @Test
  void aPropertyNamesTheKeyLogAndThatIsWarnedOfOnce() throws Exception {
    Path file = folder.resolve("keys.log");
    List<String> warnings = new ArrayList<>();
    Logger log = Logger.getLogger("org.mortisetls");
    log.setFilter(entry -> !warnings.add(entry.getLevel() + " " + entry.getMessage()));
    try {
      connectWith(KEY_LOG, file.toString());
    } finally {
      log.setFilter(null);
    }
    assertEquals(
        1,
        warnings.stream()
            .filter(line -> line.startsWith("WARNING") && line.contains(file.toString()))
            .count());
    List<String> secrets =
        Files.readAllLines(file).stream()
            .filter(line -> line.startsWith("CLIENT_TRAFFIC_SECRET_0 "))
            .toList();
    // Both ends of each of the two connections have written the same line.
    assertEquals(List.of(4, 2), List.of(secrets.size(), Set.copyOf(secrets).size()));
  }

  @Test
  void aKeyLogThatCannotBeWrittenIsAnError() {
    String file = folder.resolve("absent/keys.log").toString();
    String message =
        assertThrows(KeyManagementException.class, () -> connectWith(KEY_LOG, file)).getMessage();
    assertTrue(message.startsWith(KEY_LOG + " names " + file), message);
  }

  private static void assertSays(SSLException failure, String... phrases) {
    String message = failure.getMessage();
    assertTrue(
        Stream.of(phrases).allMatch(message::contains) && !message.contains("(...)"), message);
  }

  @Test
  void errorsNameTheHostAndTheJsseSetting() throws Exception {
    Pair versions = new Pair(onManagers(), onManagers(), "TLSv1.2");
    versions.server.engine.setEnabledProtocols(new String[] {TLS_13});
    Pair.Refusal refusal = versions.refusedBy(versions.server);
    assertSays(refusal.raised(), "offers [TLSv1.2]", "jdk.tls.server.protocols");
    String page =
        Files.readString(Path.of(System.getProperty("mortise.root"), "docs", "troubleshooting.md"));
    assertTrue(
        page.replaceAll("\\s+", " ").contains(refusal.heard() + " ```"),
        refusal.heard().toString());

    Pair trust =
        new Pair(Stack.MORTISE.context(null, Pki.trusting(STRANGER)), onManagers(), TLS_13);
    assertSays(
        trust.refusedBy(trust.client).raised(),
        "(peer server.example:443)",
        "javax.net.ssl.trustStore");

    Pair anonymous = new Pair(Stack.MORTISE.context(null), onManagers(), TLS_13);
    anonymous.server.engine.setNeedClientAuth(true);
    refusal = anonymous.refusedBy(anonymous.server);
    assertSays(refusal.raised(), "setWantClientAuth");
    assertSays(refusal.heard(), "wants a client certificate", "javax.net.ssl.keyStore");

    Pair alpn = new Pair(onManagers(), onManagers(), TLS_13);
    alpn.client.configure(given -> given.setApplicationProtocols(new String[] {"h2\n"}));
    alpn.server.configure(given -> given.setApplicationProtocols(new String[] {"imap"}));
    assertSays(
        alpn.refusedBy(alpn.server).raised(),
        "offers [\"h2?\"], and we speak [\"imap\"]",
        "setApplicationProtocols");
  }

  @Test
  void aContextOnConfigsNamesTheirSettings() throws Exception {
    SSLContext client =
        Jsse.context(
            ClientConfig.builder().trust(TrustRoots.of(List.of(STRANGER.certificate()))).build());
    Pair pair = new Pair(client, onManagers(), TLS_13);
    String message = pair.refusedBy(pair.client).raised().getMessage();
    assertTrue(
        message.contains("(peer server.example:443). Add its authority to the TrustRoots"),
        message);
  }

  @Test
  void handshakesOnManagersAreRecorded() throws Exception {
    Path file = folder.resolve("handshakes.jfr");
    try (Recording recording = new Recording();
        var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var plain = new Socket(listener.getInetAddress(), listener.getLocalPort());
        Socket mute = listener.accept();
        var socket =
            (SSLSocket) onManagers().getSocketFactory().createSocket(plain, Pki.HOST, 443, true)) {
      recording.start();
      new Pair(onManagers(), onManagers(), TLS_13).connect();
      mute.shutdownOutput();
      assertSays(
          assertThrows(SSLHandshakeException.class, socket::startHandshake),
          "Remote host terminated the handshake (peer server.example:443)",
          "in answer to our ClientHello");
      recording.dump(file);
    }
    assertEquals(
        List.of("false null", "true CLOSED_DURING_HANDSHAKE", "true null"),
        RecordingFile.readAllEvents(file).stream()
            .filter(event -> event.getEventType().getName().equals("mortise.Handshake"))
            .map(event -> event.getBoolean("client") + " " + event.getString("reason"))
            .sorted()
            .toList());
  }
}
