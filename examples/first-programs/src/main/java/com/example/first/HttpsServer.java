package com.example.first;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ConnectionInfo;

/** Answers every request with a page that says what was negotiated. */
public final class HttpsServer {
  private HttpsServer() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 4) {
      System.err.println("usage: HttpsServer HOST PORT CERT KEY");
      System.exit(2);
    }
    ServerConfig config =
        ServerConfig.builder()
            .identity(Path.of(args[2]), Path.of(args[3]))
            .applicationProtocols("http/1.1")
            .build();

    try (var listener =
        new ServerSocket(Integer.parseInt(args[1]), 0, InetAddress.getByName(args[0]))) {
      System.out.println("listening on port " + listener.getLocalPort());
      while (true) {
        Socket socket = listener.accept();
        socket.setSoTimeout(30_000);
        new Thread(() -> serve(config, socket)).start();
      }
    }
  }

  private static void serve(ServerConfig config, Socket socket) {
    try (TlsStream tls = TlsStream.server(config, socket)) {
      var request = new BufferedReader(new InputStreamReader(tls.input(), US_ASCII));
      String line;
      do {
        line = request.readLine();
      } while (line != null && !line.isEmpty());

      ConnectionInfo info = tls.info();
      String page = "Hello over " + info.version() + " with " + info.group().orElseThrow() + "\n";
      String head = "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: " + page.length();
      tls.output().write((head + "\r\n\r\n" + page).getBytes(US_ASCII));
    } catch (IOException e) {
      System.err.println("failed: " + e.getMessage());
    }
  }
}
