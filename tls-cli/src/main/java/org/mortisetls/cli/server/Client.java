package org.mortisetls.cli.server;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.mortisetls.cli.io.Pump;

/** An accepted connection, which another thread may drop. */
final class Client {
  private final Socket socket;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final AtomicReference<@Nullable String> dropped = new AtomicReference<>();
  private volatile long lastActive = System.nanoTime();

  Client(Socket socket) {
    this.socket = socket;
    sockets.add(socket);
  }

  Socket socket() {
    return socket;
  }

  /** Has {@link #drop} close another socket too. */
  void attach(Socket other) {
    sockets.add(other);
  }

  /** Copies to the end of {@code from}. Moving data keeps the connection from counting as idle. */
  void relay(InputStream from, OutputStream to) throws IOException {
    Pump.copy(
        from,
        (data, offset, length) -> {
          to.write(data, offset, length);
          touch();
        });
  }

  void touch() {
    lastActive = System.nanoTime();
  }

  boolean wasIdleFor(Duration limit) {
    return System.nanoTime() - lastActive > limit.toNanos();
  }

  /** Closes without close_notify, which ends any read or write that blocks. */
  void drop(String why) {
    dropped.compareAndSet(null, why);
    for (Socket each : sockets) {
      try {
        each.close();
      } catch (IOException alreadyBroken) {
        // Its descriptor is released all the same.
      }
    }
  }

  /** Returns the reason given to the first {@link #drop}, if there was one. */
  Optional<String> whyDropped() {
    return Optional.ofNullable(dropped.get());
  }
}
