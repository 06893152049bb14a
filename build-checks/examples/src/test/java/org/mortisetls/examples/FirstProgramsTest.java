package org.mortisetls.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mortisetls.interop.harness.Loopback.HOST;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.ech.EchKey;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;

/** Where a server is visited twice, the failure comes first, to show that it goes on serving. */
class FirstProgramsTest {
  private static final TestCa CA = TestCa.create();
  private static final ClientConfig PLAIN_CLIENT =
      ClientConfig.builder().trust(TrustRoots.of(List.of(CA.certificate()))).build();

  @TempDir static Path folder;
  private static Example example;
  private static Path roots;
  private static List<Path> serverFiles;

  @BeforeAll
  static void build() throws IOException {
    example = Example.build("first-programs");
    roots = CA.writePem(folder);
    serverFiles = write("server", CA.issue(KeyAlgorithm.P_256, HOST, "public.test", "hidden.test"));
  }

  private static List<Path> write(String name, TestLeaf leaf) throws IOException {
    TestLeaf.PemFiles files = leaf.writePem(folder.resolve(name));
    return List.of(files.certificates(), files.key());
  }

  private static List<String> main(String program) {
    String classPath = Example.path("target/first-programs.jar", "target/lib/*");
    return List.of("-cp", classPath, "com.example.first." + program);
  }

  private static List<String> run(String program, Object... arguments) throws IOException {
    return example.java(main(program), List.of(arguments)).lines().toList();
  }

  private static int portOf(Program server) {
    return server.awaitPort("listening on port (\\d+)\\n");
  }

  private static Alert refusalOfPlainClient(int port) {
    return assertThrows(
            AlertReceivedException.class,
            () -> {
              try (TlsStream tls = TlsStream.client(PLAIN_CLIENT, HOST, Loopback.connect(port))) {
                tls.input().readAllBytes();
              }
            })
        .alert();
  }

  @Test
  void theHttpsClientFetchesTheServersPage() throws IOException {
    try (Program server = example.start(main("HttpsServer"), HOST, 0, serverFiles)) {
      int port = portOf(server);
      Loopback.connect(port).close();
      server.await("failed: closed during handshake");
      assertEquals(
          List.of(
              "HTTP/1.1 200 OK",
              "Connection: close",
              "Content-Length: 39",
              "",
              "Hello over TLSv1.3 with X25519MLKEM768"),
          run("HttpsClient", HOST, port, roots));
    }
  }

  @Test
  void mutualTlsGreetsOnlyAClientWithACertificate() throws IOException {
    List<Path> alice = write("alice", CA.draft(KeyAlgorithm.P_256).subject("CN=alice").issue());
    try (Program server = example.start(main("MutualTls"), "server", HOST, 0, roots, serverFiles)) {
      int port = portOf(server);
      assertEquals(Alert.CERTIFICATE_REQUIRED, refusalOfPlainClient(port));
      assertEquals(
          List.of("Hello, CN=alice"), run("MutualTls", "client", HOST, port, roots, alice));
    }
  }

  @Test
  void nettyEchoesOverAHybridGroup() throws IOException {
    try (Program server = example.start(main("NettyServer"), HOST, 0, serverFiles);
        TlsStream tls = TlsStream.client(PLAIN_CLIENT, HOST, Loopback.connect(portOf(server)))) {
      tls.output().write("hello".getBytes(US_ASCII));
      assertEquals("hello", new String(tls.input().readNBytes(5), US_ASCII));
      assertEquals(NamedGroup.X25519MLKEM768, tls.info().group().orElseThrow());
    }
  }

  @Test
  void echReachesTheHiddenNameWithAStaleKeyAndWithThePublishedOne() throws IOException {
    Path keyFile = folder.resolve("ech.pem");
    try (Program server =
        example.start(main("EchServer"), HOST, 0, serverFiles, "public.test", keyFile)) {
      String published = server.await("ech=(\\S+)\\n").group(1);
      assertEquals(EchKey.load(keyFile).configs().toBase64(), published);
      int port = portOf(server);
      for (String configs :
          List.of(EchKey.generate("public.test").configs().toBase64(), published)) {
        assertEquals(
            List.of("ECH: ACCEPTED", "Welcome to hidden.test"),
            run("EchClient", HOST, port, roots, "hidden.test", configs));
      }
    }
  }

  @Test
  void theAuthKemServerServesOnlyAClientThatOffersIt() throws IOException {
    List<Path> kem = write("kem", CA.issue(KeyAlgorithm.ML_KEM_768, HOST));
    try (Program server = example.start(main("AuthKemHello"), "server", HOST, 0, kem)) {
      int port = portOf(server);
      assertEquals(Alert.HANDSHAKE_FAILURE, refusalOfPlainClient(port));
      assertEquals(
          List.of("authentication: authkem", "Hello without a signature"),
          run("AuthKemHello", "client", HOST, port, roots));
    }
  }
}
