package org.mortisetls.cli.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.time.Duration;
import org.mortisetls.cli.io.Failures;
import org.mortisetls.core.trust.ServerName;

/** Opens TCP connections to one host, trying each of its addresses. */
record Dialer(ServerName host, int port, Dns dns, Duration timeout) {
  Socket dial() throws IOException {
    IOException failure = null;
    for (InetAddress address : dns.addresses(host)) {
      Socket socket = new Socket(Proxy.NO_PROXY);
      try {
        socket.connect(
            new InetSocketAddress(address, port),
            (int) Math.min(Integer.MAX_VALUE, timeout.toMillis()));
        return socket;
      } catch (IOException e) {
        socket.close();
        failure = failure == null ? e : failure;
      }
    }
    throw new IOException(
        "cannot connect to %s port %d: %s; check HOST and --port"
            .formatted(host, port, Failures.cause(requireNonNull(failure))),
        failure);
  }
}
