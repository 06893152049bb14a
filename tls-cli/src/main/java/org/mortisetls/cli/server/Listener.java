package org.mortisetls.cli.server;

import java.io.Closeable;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.cli.io.Hosts;
import org.mortisetls.cli.io.Remedies;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.core.trust.ServerName;

/** Accepts a bounded number of connections, and serves each on a thread of its own. */
final class Listener implements Closeable {
  private static final int BACKLOG = 4096;
  private static final int RECOVERY_MILLIS = 250;

  /** Serves one connection, which is closed afterwards. */
  interface Handler {
    void handle(Client client) throws IOException;
  }

  private final ServerSocketChannel channel;
  private final Semaphore room;
  private final ExecutorService threads;
  private final Terminal terminal;
  private final Set<Client> clients = ConcurrentHashMap.newKeySet();

  private Listener(
      ServerSocketChannel channel, int capacity, ExecutorService threads, Terminal terminal) {
    this.channel = channel;
    this.room = new Semaphore(capacity);
    this.threads = threads;
    this.terminal = terminal;
  }

  static Listener bind(
      ServerName host, int port, int capacity, ExecutorService threads, Terminal terminal)
      throws IOException {
    String failed =
        "cannot listen on " + host + " port " + port + ": %s; choose another --port or --bind";
    InetAddress address;
    try {
      address = InetAddress.getByName(host.toString());
    } catch (UnknownHostException e) {
      throw new IOException(failed.formatted("the name has no address"), e);
    }
    // Left to itself, the JDK widens 0.0.0.0 to every IPv6 address too.
    ServerSocketChannel channel =
        address instanceof Inet6Address
            ? ServerSocketChannel.open()
            : ServerSocketChannel.open(StandardProtocolFamily.INET);
    try {
      return new Listener(
          channel.bind(new InetSocketAddress(address, port), BACKLOG), capacity, threads, terminal);
    } catch (IOException | UnsupportedAddressTypeException e) {
      channel.close();
      throw new IOException(failed.formatted(Failures.cause(e)), e);
    }
  }

  String address() throws IOException {
    return spell(channel.getLocalAddress());
  }

  private static String spell(SocketAddress socketAddress) {
    InetSocketAddress address = (InetSocketAddress) socketAddress;
    ServerName host = ServerName.of(address.getAddress().getHostAddress());
    return Hosts.spell(host) + ":" + address.getPort();
  }

  /** Returns when the thread is interrupted. */
  void run(Handler handler) {
    try {
      while (channel.isOpen()) {
        room.acquire();
        accept(handler);
      }
    } catch (InterruptedException | ClosedChannelException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void accept(Handler handler) throws InterruptedException, ClosedChannelException {
    Client client = null;
    try {
      Client accepted = new Client(channel.accept().socket());
      client = accepted;
      clients.add(accepted);
      threads.execute(() -> serve(accepted, handler));
    } catch (ClosedChannelException stopped) {
      throw stopped;
    } catch (IOException | OutOfMemoryError exhausted) {
      // Descriptors, threads and memory come back as other connections end.
      release(client);
      terminal.warn(
          "cannot take a connection: "
              + Failures.cause(exhausted)
              + "; lower --max-connections or raise the limit");
      Thread.sleep(RECOVERY_MILLIS);
    }
  }

  private void serve(Client client, Handler handler) {
    String peer = spell(client.socket().getRemoteSocketAddress());
    try {
      handle(client, handler).ifPresent(why -> terminal.warn(peer + ": " + why));
    } finally {
      release(client);
    }
  }

  /** Returns why the connection failed, if it did. */
  private static Optional<String> handle(Client client, Handler handler) {
    try {
      handler.handle(client);
      return client.whyDropped();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      return client.whyDropped().or(() -> Optional.of(Failures.cause(e) + remedy(e)));
    }
  }

  private static String remedy(Throwable failure) {
    return failure instanceof TlsException tls
        ? Remedies.forServer(tls).map(". "::concat).orElse("")
        : "";
  }

  private void release(@Nullable Client client) {
    if (client != null) {
      client.drop("finished");
      clients.remove(client);
    }
    room.release();
  }

  /** This catches clients that do not read, too, which a socket's own timeout would not. */
  void dropIdle(Duration limit) {
    for (Client client : clients) {
      if (client.wasIdleFor(limit)) {
        client.drop("dropped, as it moved no data within --idle-timeout");
      }
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    clients.forEach(client -> client.drop("the server is stopping"));
  }
}
