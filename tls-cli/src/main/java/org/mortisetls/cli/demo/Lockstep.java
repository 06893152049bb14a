package org.mortisetls.cli.demo;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.ServerConnection;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.handshake.ReceiveStatus;

/**
 * Runs both ends of a connection over a loopback socket, one flight at a time on one thread, so
 * that bytes and round trips are counted exactly.
 */
final class Lockstep {
  private static final int MOST_ROUND_TRIPS = 8;
  private static final int BUFFER = 64 * 1024;
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final String MESSAGE = "ping";

  /**
   * What one handshake cost.
   *
   * @param info what the client says was agreed
   * @param clientBytes what the client sent until both ends were established
   * @param serverBytes the same for the server
   * @param roundTrips how often the client waited for the server before it could send data
   */
  record Measurement(ConnectionInfo info, int clientBytes, int serverBytes, int roundTrips) {}

  private record End(TlsConnection connection, Socket socket, ByteBuffer received) {
    End(TlsConnection connection, Socket socket) throws IOException {
      this(connection, socket, ByteBuffer.allocate(BUFFER));
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(TIMEOUT_MILLIS);
    }

    /** Sends all that is due, has {@code peer} take it in, and returns the bytes on the wire. */
    int sendTo(End peer, String data) throws IOException {
      ByteBuffer flight = ByteBuffer.allocate(BUFFER);
      connection.send(US_ASCII.encode(data), flight);
      socket.getOutputStream().write(flight.array(), 0, flight.position());
      ByteBuffer arrived =
          ByteBuffer.wrap(peer.socket.getInputStream().readNBytes(flight.position()));
      while (arrived.hasRemaining()) {
        if (peer.connection.receive(arrived, peer.received) != ReceiveStatus.PROGRESS) {
          throw new IOException("a flight was not taken in whole");
        }
      }
      return flight.position();
    }

    String text() {
      return US_ASCII.decode(received.slice(0, received.position())).toString();
    }
  }

  private Lockstep() {}

  /** Completes a handshake, and checks that a message then goes there and back. */
  static Measurement measure(ClientConfig clientConfig, String name, ServerConfig serverConfig)
      throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket listener = new ServerSocket(0, 1, loopback);
        Socket near = new Socket(loopback, listener.getLocalPort());
        Socket far = listener.accept()) {
      ClientConnection connection = clientConfig.newConnection(name);
      ServerConnection accepted = serverConfig.newConnection();
      boolean early = connection.writeEarlyData(US_ASCII.encode(MESSAGE)) > 0;
      End client = new End(connection, near);
      End server = new End(accepted, far);
      Measurement measurement = handshake(client, server);
      accepted.readEarlyData(server.received);
      client.sendTo(server, early ? "" : MESSAGE);
      server.sendTo(client, server.text());
      if (!client.text().equals(MESSAGE)) {
        throw new IOException("the message did not come back");
      }
      return measurement;
    }
  }

  private static Measurement handshake(End client, End server) throws IOException {
    int clientBytes = 0;
    int serverBytes = 0;
    int waits = 0;
    for (int trip = 0; trip < MOST_ROUND_TRIPS; trip++) {
      clientBytes += client.sendTo(server, "");
      if (client.connection.isEstablished() && server.connection.isEstablished()) {
        return new Measurement(client.connection.info(), clientBytes, serverBytes, waits);
      }
      if (!client.connection.canSend()
          && server.connection.earlyDataStatus() != EarlyDataStatus.ACCEPTED) {
        waits++;
      }
      serverBytes += server.sendTo(client, "");
    }
    throw new IOException("the handshake did not end");
  }
}
