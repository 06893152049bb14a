package com.example.first;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;

/**
 * Tells one client at a time which name it asked for. The certificate must cover the public name
 * and the hidden ones. The ECH key file is made if it is missing.
 */
public final class EchServer {
  private EchServer() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 6) {
      System.err.println("usage: EchServer HOST PORT CERT KEY PUBLIC_NAME ECH_KEY");
      System.exit(2);
    }
    Path echFile = Path.of(args[5]);
    if (Files.notExists(echFile)) {
      EchKey.generate(args[4]).write(echFile);
    }
    EchKeys keys = EchKeys.of(EchKey.load(echFile));
    System.out.println("publish in DNS: ech=" + keys.published().toBase64());
    ServerConfig config =
        ServerConfig.builder()
            .identity(Path.of(args[2]), Path.of(args[3]))
            .with(Ech.server(keys))
            .build();

    try (var listener =
        new ServerSocket(Integer.parseInt(args[1]), 0, InetAddress.getByName(args[0]))) {
      System.out.println("listening on port " + listener.getLocalPort());
      while (true) {
        Socket socket = listener.accept();
        try (TlsStream tls = TlsStream.server(config, socket)) {
          String name = tls.info().serverName().map(Object::toString).orElse("no name");
          tls.output().write(("Welcome to " + name + "\n").getBytes(UTF_8));
        } catch (IOException e) {
          System.err.println("failed: " + e.getMessage());
        }
      }
    }
  }
}
