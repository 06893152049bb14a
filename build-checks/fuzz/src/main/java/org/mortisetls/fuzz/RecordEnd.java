package org.mortisetls.fuzz;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConnection;
import org.mortisetls.core.Endpoint;
import org.mortisetls.core.ServerConnection;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.PostHandshakeAuthentication;

/**
 * Sends early data, 0.5-RTT data, a request for a certificate, data and a key update, as far as it
 * may, and closes once the peer's data has arrived.
 */
final class RecordEnd implements End {
  private static final byte[] DATA = {'d', 'a', 't', 'a'};

  /** Small, so that records are sent in pieces and do not always fit when they arrive. */
  private static final int ROOM = 512;

  private final TlsConnection connection;
  private final Runnable endPause;
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final ByteBuffer outgoing = ByteBuffer.allocate(ROOM);
  private ByteBuffer plaintext = ByteBuffer.allocate(ROOM);
  private ByteBuffer incoming = ByteBuffer.allocate(0);
  private boolean spoke;
  private boolean spokeEarly;
  private @Nullable CompletableFuture<PostHandshakeAuthentication> answer;

  RecordEnd(TlsConnection connection, Runnable endPause) throws TlsException {
    this.connection = connection;
    this.endPause = endPause;
    if (connection instanceof ClientConnection client) {
      client.writeEarlyData(ByteBuffer.wrap(DATA));
    }
  }

  @Override
  public Endpoint endpoint() {
    return connection;
  }

  @Override
  public boolean isDone() {
    return connection.isInputClosed() && (answer == null || !answer.isCompletedExceptionally());
  }

  @Override
  public void input(byte[] bytes) throws TlsException {
    incoming =
        ByteBuffer.allocate(incoming.remaining() + bytes.length).put(incoming).put(bytes).flip();
    try {
      while (receive()) {
        react();
      }
    } catch (TlsException failure) {
      refused(failure);
    }
  }

  private boolean receive() throws TlsException {
    flush();
    return switch (connection.receive(incoming, plaintext.clear())) {
      case PROGRESS -> true;
      case NEED_INPUT, CLOSED -> false;
      case PAUSED -> {
        endPause.run();
        yield true;
      }
      case NEED_ROOM -> {
        if (plaintext.capacity() == TlsConnection.PLAINTEXT_BUFFER_SIZE) {
          throw new AssertionError("a record needs more room than any may");
        }
        plaintext = ByteBuffer.allocate(TlsConnection.PLAINTEXT_BUFFER_SIZE);
        yield true;
      }
    };
  }

  private void react() throws TlsException {
    boolean heard = plaintext.position() > 0;
    if (heard && !connection.isEstablished()) {
      throw new AssertionError("data was delivered during the handshake");
    }
    if (connection instanceof ServerConnection server) {
      server.readEarlyData(plaintext.clear());
      if (answer == null && server.canRequestClientCertificate()) {
        answer = server.requestClientCertificate().toCompletableFuture();
      }
    }
    if (connection.canSend() && !connection.isEstablished() && !spokeEarly) {
      spokeEarly = true;
      flush();
      connection.send(ByteBuffer.wrap(DATA), outgoing);
    }
    if (connection.isEstablished() && !spoke) {
      spoke = true;
      if (connection.info().version() == ProtocolVersion.TLS_1_3) {
        connection.updateKeys();
      }
      flush();
      connection.send(ByteBuffer.wrap(DATA), outgoing);
    }
    if (heard) {
      connection.closeOutput();
    }
  }

  private void flush() throws TlsException {
    do {
      connection.flush(outgoing);
      output.write(outgoing.array(), 0, outgoing.position());
      outgoing.clear();
    } while (connection.hasOutput());
  }

  @Override
  public byte[] output() throws TlsException {
    flush();
    byte[] due = output.toByteArray();
    output.reset();
    return due;
  }
}
