package com.example.fleet;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import redis.clients.jedis.ConnectionPoolConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.util.JedisURIHelper;

/**
 * One of many echo servers that resume each other's sessions and accept early data. Arguments:
 * CERTS KEY PORT REDIS_URI.
 */
public final class FleetServer {
  private static final int MAX_EARLY_DATA = 4096;
  private static final int REDIS_TIMEOUT_MILLIS = 1000;
  private static final int CLIENT_TIMEOUT_MILLIS = 30_000;

  private FleetServer() {}

  public static void main(String[] args) throws IOException {
    try (RedisClient redis = connect(URI.create(args[3]));
        var listener =
            new ServerSocket(Integer.parseInt(args[2]), 0, InetAddress.getLoopbackAddress())) {
      ServerConfig config =
          ServerConfig.builder()
              .identity(Path.of(args[0]), Path.of(args[1]))
              .sessionStore(new RedisSessionStore(redis))
              .enableEarlyData(MAX_EARLY_DATA)
              .build();
      System.out.println("listening on port " + listener.getLocalPort());
      while (true) {
        Socket socket = listener.accept();
        new Thread(() -> serve(config, socket)).start();
      }
    }
  }

  /** Every wait is bounded, so that a Redis that hangs only delays a handshake. */
  private static RedisClient connect(URI uri) {
    var pool = new ConnectionPoolConfig();
    pool.setMaxWait(Duration.ofMillis(REDIS_TIMEOUT_MILLIS));
    return RedisClient.builder()
        .hostAndPort(JedisURIHelper.getHostAndPort(uri))
        .clientConfig(
            DefaultJedisClientConfig.builder(uri).timeoutMillis(REDIS_TIMEOUT_MILLIS).build())
        .poolConfig(pool)
        .build();
  }

  private static void serve(ServerConfig config, Socket socket) {
    try (socket;
        TlsStream tls = TlsStream.over(config.newConnection(), socket)) {
      socket.setSoTimeout(CLIENT_TIMEOUT_MILLIS);
      byte[] early = new byte[MAX_EARLY_DATA];
      for (int count; (count = tls.readEarlyData(early, 0, early.length)) >= 0; ) {
        System.out.println("early data: " + count + " bytes");
        tls.output().write(early, 0, count);
      }
      System.out.println(tls.info().isResumed() ? "resumed" : "full handshake");
      tls.input().transferTo(tls.output());
    } catch (IOException e) {
      System.out.println("failed: " + e.getMessage());
    }
  }
}
