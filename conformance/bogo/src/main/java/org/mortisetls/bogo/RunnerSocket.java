package org.mortisetls.bogo;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * One connection to the runner, on loopback. The runner hangs up as soon as it has seen enough, so
 * a reset counts as the end of input, and what it no longer reads is dropped.
 */
final class RunnerSocket implements Closeable {
  private static final int TIMEOUT_MILLIS = 30_000;

  private final Socket socket;
  private final InputStream in;

  RunnerSocket(Flags flags) throws IOException {
    socket =
        new Socket(
            InetAddress.getByName(flags.has(Flag.IPV6) ? "::1" : "127.0.0.1"),
            flags.number(Flag.PORT).orElseThrow());
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(TIMEOUT_MILLIS);
    write(
        ByteBuffer.allocate(Long.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(flags.number(Flag.SHIM_ID).orElseThrow())
            .array(),
        Long.BYTES);
    in = new BufferedInputStream(socket.getInputStream());
  }

  /** Reads at least one byte and at most {@code most}, or none at the end of input. */
  int read(byte[] into, int offset, int most) throws IOException {
    try {
      return Math.max(0, in.read(into, offset, most));
    } catch (SocketException reset) {
      return 0;
    }
  }

  /** Reads {@code count} bytes, or fewer at the end of input. */
  byte[] read(int count) throws IOException {
    try {
      return in.readNBytes(count);
    } catch (SocketException reset) {
      return new byte[0];
    }
  }

  void write(byte[] bytes, int length) throws IOException {
    try {
      socket.getOutputStream().write(bytes, 0, length);
    } catch (SocketException hungUp) {
      // Whether the runner missed anything is for the runner to say.
    }
  }

  /** Drains first: closing on unread input would reset the connection, and lose our alert. */
  @Override
  public void close() throws IOException {
    try (socket) {
      socket.shutdownOutput();
      in.transferTo(OutputStream.nullOutputStream());
    } catch (SocketException hungUp) {
      // There is nothing left to drain.
    }
  }
}
