package com.example.first;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import org.mortisetls.authkem.AuthKem;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.TrustRoots;

/** A server that proves itself with a KEM key and signs nothing, and its client. */
public final class AuthKemHello {
  private AuthKemHello() {}

  public static void main(String[] args) throws IOException {
    if (args.length == 5 && args[0].equals("server")) {
      serve(
          args[1],
          Integer.parseInt(args[2]),
          AuthKem.loadIdentity(Path.of(args[3]), Path.of(args[4])));
    } else if (args.length == 4 && args[0].equals("client")) {
      visit(args[1], Integer.parseInt(args[2]), TrustRoots.load(Path.of(args[3])));
    } else {
      System.err.println("usage: AuthKemHello server HOST PORT KEM_CERT KEM_KEY");
      System.err.println("       AuthKemHello client HOST PORT ROOTS");
      System.exit(2);
    }
  }

  private static void serve(String host, int port, Identity kem) throws IOException {
    ServerConfig config = ServerConfig.builder().identity(kem).with(AuthKem.server()).build();
    try (var listener = new ServerSocket(port, 0, InetAddress.getByName(host))) {
      System.out.println("listening on port " + listener.getLocalPort());
      while (true) {
        Socket socket = listener.accept();
        try (TlsStream tls = TlsStream.server(config, socket)) {
          tls.output().write("Hello without a signature\n".getBytes(UTF_8));
        } catch (IOException e) {
          System.err.println("failed: " + e.getMessage());
        }
      }
    }
  }

  private static void visit(String host, int port, TrustRoots roots) throws IOException {
    ClientConfig config = ClientConfig.builder().trust(roots).with(AuthKem.client()).build();
    try (TlsStream tls = TlsStream.client(config, host, new Socket(host, port))) {
      System.out.println("authentication: " + tls.info().authentication());
      tls.input().transferTo(System.out);
    }
  }
}
