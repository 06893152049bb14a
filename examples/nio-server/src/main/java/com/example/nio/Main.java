package com.example.nio;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.keys.Identity;

/** An echo server on one thread, whose key takes a while to sign. Arguments: CERTS KEY PORT. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    Identity local = Identity.load(Path.of(args[0]), Path.of(args[1]));
    Executor farAway = CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS);
    SigningKey key = new RemoteKey((SigningKey) local.key(), farAway);
    ServerConfig config =
        ServerConfig.builder().identity(Identity.of(local.credential(), key)).build();

    var address =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(args[2]));
    EchoServer server = new EchoServer(config, address, Duration.ofSeconds(30));
    System.out.println("listening on port " + server.port());
    server.run();
  }
}
