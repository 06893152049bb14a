package com.example.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLSocket;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.authkem.AuthKem;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.jsse.Jsse;
import org.mortisetls.provider.bc.BouncyCastle;
import org.mortisetls.provider.jca.Jca;
import org.mortisetls.provider.tink.Tink;

/** Makes each library module do some work. Takes a folder of signing keys and one of KEM keys. */
public final class Tour {
  private Tour() {}

  public static void main(String[] args) throws Exception {
    Module core = ClientConfig.class.getModule();
    System.out.println(core.isNamed() ? core : "no module");
    Path pki = Path.of(args[0]);
    Path kem = Path.of(args[1]);
    TrustRoots roots = TrustRoots.load(pki.resolve("ca.pem"));

    for (CryptoProvider provider :
        List.of(BouncyCastle.provider(), Jca.provider(), Tink.provider())) {
      ConnectionInfo info = greet(ClientConfig.builder(provider).trust(roots), server(pki));
      System.out.println(info.version());
    }

    EchKeys keys = EchKeys.of(EchKey.generate("public.test"));
    ConnectionInfo info =
        greet(
            ClientConfig.builder()
                .trust(roots)
                .with(Ech.client(keys.published()))
                .with(AuthKem.client()),
            server(pki)
                .identity(AuthKem.loadIdentity(kem.resolve("cert.pem"), kem.resolve("key.pem")))
                .with(Ech.server(keys))
                .with(AuthKem.server()));
    System.out.println(Ech.status(info) + " " + info.authentication());

    Hpke hpke = Hpke.create();
    var key = hpke.generateKey();
    byte[] message = hpke.seal(key.publicKey(), "sealed".getBytes(UTF_8));
    System.out.println(new String(hpke.open(key, message), UTF_8));
  }

  private static ServerConfig.Builder server(Path pki) throws Exception {
    return ServerConfig.builder().identity(pki.resolve("cert.pem"), pki.resolve("key.pem"));
  }

  /** Prints what a JSSE client reads from a stream server. */
  private static ConnectionInfo greet(ClientConfig.Builder client, ServerConfig.Builder server)
      throws Exception {
    var sockets = Jsse.context(client.build()).getSocketFactory();
    ServerConfig config = server.build();
    try (var listener = new ServerSocket(0, 1, InetAddress.getByName("localhost"));
        var socket = (SSLSocket) sockets.createSocket("localhost", listener.getLocalPort())) {
      socket.setSoTimeout(60_000);
      var greeter =
          new FutureTask<>(
              () -> {
                try (var tls = TlsStream.server(config, listener.accept())) {
                  tls.output().write("hello ".getBytes(UTF_8));
                  return tls.info();
                }
              });
      new Thread(greeter).start();
      System.out.print(new String(socket.getInputStream().readAllBytes(), UTF_8));
      return greeter.get();
    }
  }
}
