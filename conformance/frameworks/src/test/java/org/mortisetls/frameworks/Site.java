package org.mortisetls.frameworks;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Peers;
import org.mortisetls.interop.harness.Program;

/** An authority with a server and a client, in a test's own folder, and the peers that use them. */
final class Site {
  static final char[] PASSWORD = "password".toCharArray();

  final Path folder;
  final TestCa authority = TestCa.create();
  final TestLeaf server = authority.issue(KeyAlgorithm.P_256, "localhost");
  final TestLeaf client =
      authority.draft(KeyAlgorithm.P_256).subject("CN=mortise").names("client.example").issue();
  final Path rootFile;
  final TestLeaf.PemFiles serverFiles;
  final TestLeaf.PemFiles clientFiles;

  Site(Path folder) throws IOException {
    this.folder = folder;
    rootFile = authority.writePem(folder);
    serverFiles = server.writePem(folder.resolve("server"));
    clientFiles = client.writePem(folder);
  }

  static URI uri(String host, int port) {
    return URI.create("https://" + host + ":" + port + "/");
  }

  TrustRoots roots() {
    return TrustRoots.of(List.of(authority.certificate()));
  }

  static KeyManager[] keyManagers(TestLeaf leaf) throws GeneralSecurityException {
    var factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(leaf.keyStore(PASSWORD), PASSWORD);
    return factory.getKeyManagers();
  }

  Path trustStore() throws IOException, GeneralSecurityException {
    return save(authority.trustStore(), "trust.p12");
  }

  Path keyStore(TestLeaf leaf) throws IOException, GeneralSecurityException {
    return save(leaf.keyStore(PASSWORD), "key.p12");
  }

  private Path save(KeyStore store, String name) throws IOException, GeneralSecurityException {
    Path file = folder.resolve(name);
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, PASSWORD);
    }
    return file;
  }

  /** Starts a script of {@code conformance/peers} with the server's certificate and key. */
  Program pythonServer(String script) throws IOException {
    Path file = Peers.conformance().resolve("peers").resolve(script);
    return Program.start("python3", file, serverFiles.certificates(), serverFiles.key());
  }

  Program goServer(Object... flags) throws IOException {
    return Program.start(
        Peers.go(),
        "server",
        "--cert",
        serverFiles.certificates(),
        "--key",
        serverFiles.key(),
        List.of(flags));
  }

  Program goClient(int port, Object... flags) throws IOException {
    return Program.start(
        Peers.go(), "client", "--port", port, "--ca", rootFile, clientFlags(), List.of(flags));
  }

  List<Object> clientFlags() {
    return List.of("--cert", clientFiles.certificates(), "--key", clientFiles.key());
  }

  /** Returns the body that curl fetches, followed by the version of HTTP that it used. */
  String curl(int port, Object... flags) throws IOException {
    return Program.run(
        List.of("curl", "--disable", "--silent", "--show-error", "--noproxy", "*"),
        List.of("--resolve", "localhost:" + port + ":" + Loopback.HOST, "--cacert", rootFile),
        List.of("--write-out", " HTTP %{http_version}\\n"),
        List.of(flags),
        uri("localhost", port));
  }
}
