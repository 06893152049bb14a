package com.example.hello;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.trust.TrustRoots;

/** Greets itself over TLS on loopback, with the certificates in the folder that it is given. */
public final class Hello {
  private Hello() {}

  public static void main(String[] args) throws Exception {
    if (args.length != 1) {
      System.err.println("usage: hello FOLDER, which holds ca.pem, cert.pem and key.pem");
      System.exit(2);
    }
    Path folder = Path.of(args[0]);
    var server =
        ServerConfig.builder()
            .identity(folder.resolve("cert.pem"), folder.resolve("key.pem"))
            .build();
    var client = ClientConfig.builder().trust(TrustRoots.load(folder.resolve("ca.pem"))).build();

    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var socket = new Socket(listener.getInetAddress(), listener.getLocalPort())) {
      var greeter = new FutureTask<>(() -> greet(server, listener));
      new Thread(greeter).start();
      try (var tls = TlsStream.client(client, "localhost", socket)) {
        String greeting = new String(tls.input().readAllBytes(), UTF_8);
        System.out.println(greeting + " over " + greeter.get() + " on " + client.provider());
      }
    }
  }

  private static ProtocolVersion greet(ServerConfig config, ServerSocket listener)
      throws IOException {
    try (var tls = TlsStream.server(config, listener.accept())) {
      tls.output().write("hello".getBytes(UTF_8));
      return tls.info().version();
    }
  }
}
