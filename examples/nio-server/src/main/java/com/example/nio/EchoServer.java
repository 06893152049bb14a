package com.example.nio;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.mortisetls.core.ServerConfig;

/** Serves all clients from one thread, which never waits for any one of them or for the key. */
public final class EchoServer {
  private static final Duration TICK = Duration.ofMillis(250);

  private final ServerConfig config;
  private final Duration timeout;
  private final Selector selector = Selector.open();
  private final ServerSocketChannel listener = ServerSocketChannel.open();
  private final SelectionKey accepting;

  /** Clients whose pause is over. This is all that other threads touch. */
  private final Queue<Client> resumed = new ConcurrentLinkedQueue<>();

  /** Listens. A client has {@code timeout} for its handshake, and may then be idle for as long. */
  public EchoServer(ServerConfig config, InetSocketAddress address, Duration timeout)
      throws IOException {
    this.config = config;
    this.timeout = timeout;
    accepting =
        listener.bind(address).configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
  }

  public int port() {
    return listener.socket().getLocalPort();
  }

  /** Serves until the thread is interrupted. */
  public void run() throws IOException {
    try (selector;
        listener) {
      long lastTick = System.nanoTime();
      while (!Thread.currentThread().isInterrupted()) {
        selector.select(this::ready, TICK.toMillis());
        while (!resumed.isEmpty()) {
          resumed.remove().serve();
        }
        if (System.nanoTime() - lastTick >= TICK.toNanos()) {
          lastTick = System.nanoTime();
          clients().filter(client -> client.isQuietFor(timeout)).forEach(Client::close);
          accepting.interestOps(SelectionKey.OP_ACCEPT);
        }
      }
      clients().forEach(Client::close);
    }
  }

  private Stream<Client> clients() {
    return selector.keys().stream().map(key -> (Client) key.attachment()).filter(Objects::nonNull);
  }

  private void ready(SelectionKey key) {
    if (key.attachment() instanceof Client client) {
      client.serve();
      return;
    }
    try {
      accept();
    } catch (IOException e) {
      // Most likely out of descriptors. Trying again before the next tick would only spin.
      accepting.interestOps(0);
      System.err.println("cannot accept: " + e.getMessage());
    }
  }

  private void accept() throws IOException {
    SocketChannel channel = listener.accept();
    if (channel != null) {
      SelectionKey key = channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
      key.attach(new Client(key, config.newConnection(), this::resume));
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }
  }

  /** Runs on whichever thread ended the pause, so it only hands the client back to ours. */
  private void resume(Client client) {
    resumed.add(client);
    selector.wakeup();
  }
}
