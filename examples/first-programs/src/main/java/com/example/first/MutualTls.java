package com.example.first;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.TrustRoots;

/** Both sides show a certificate, and the server greets one client at a time by its subject. */
public final class MutualTls {
  private MutualTls() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 6 || !args[0].matches("server|client")) {
      System.err.println("usage: MutualTls server|client HOST PORT ROOTS CERT KEY");
      System.exit(2);
    }
    String host = args[1];
    int port = Integer.parseInt(args[2]);
    TrustRoots roots = TrustRoots.load(Path.of(args[3]));
    Identity identity = Identity.load(Path.of(args[4]), Path.of(args[5]));
    if (args[0].equals("server")) {
      serve(host, port, roots, identity);
    } else {
      visit(host, port, roots, identity);
    }
  }

  private static void serve(String host, int port, TrustRoots roots, Identity identity)
      throws IOException {
    ServerConfig config =
        ServerConfig.builder().identity(identity).requireClientCertificate(roots).build();
    try (var listener = new ServerSocket(port, 0, InetAddress.getByName(host))) {
      System.out.println("listening on port " + listener.getLocalPort());
      while (true) {
        Socket socket = listener.accept();
        try (TlsStream tls = TlsStream.server(config, socket)) {
          var client = tls.info().verifiedPath().get(0).getSubjectX500Principal();
          tls.output().write(("Hello, " + client + "\n").getBytes(UTF_8));
        } catch (IOException e) {
          System.err.println("failed: " + e.getMessage());
        }
      }
    }
  }

  private static void visit(String host, int port, TrustRoots roots, Identity identity)
      throws IOException {
    ClientConfig config = ClientConfig.builder().trust(roots).identity(identity).build();
    try (TlsStream tls = TlsStream.client(config, host, new Socket(host, port))) {
      // If the server refuses our certificate, this read is where we learn it.
      tls.input().transferTo(System.out);
    }
  }
}
