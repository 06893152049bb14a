package org.mortisetls.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.trust.TrustRoots;

/** A folder that {@code mortise cert} filled. */
record Pki(Path folder) {
  static Pki make(Path folder, Object... options) {
    Run.of("cert", "--out", folder, List.of(options)).succeeds();
    return new Pki(folder);
  }

  Path ca() {
    return folder.resolve("ca.pem");
  }

  Path cert() {
    return folder.resolve("cert.pem");
  }

  Path key() {
    return folder.resolve("key.pem");
  }

  List<Object> serves() {
    return List.of("--certs", cert(), "--key", key());
  }

  List<Object> trusted() {
    return List.of("--cafile", ca());
  }

  List<Object> authenticates() {
    return List.of("--auth-certs", cert(), "--auth-key", key());
  }

  TlsStream connect(Socket socket) throws IOException {
    return TlsStream.client(
        ClientConfig.builder().trust(TrustRoots.load(ca())).build(), "localhost", socket);
  }

  static void assertOwnerOnly(Path file) throws IOException {
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
  }
}
