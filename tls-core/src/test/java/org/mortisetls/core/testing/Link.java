package org.mortisetls.core.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.AlertReceivedException;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.ReceiveStatus;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Message;

/** A client and a server joined in memory, with a record of the wire. */
public final class Link {
  /** One end, with what it sent and was delivered. */
  public static final class End {
    public final TlsConnection connection;
    public final List<byte[]> sent = new ArrayList<>();
    public final ByteArrayOutputStream received = new ByteArrayOutputStream();

    /** Changes each record on its way out. */
    public UnaryOperator<byte[]> tamper = record -> record;

    private final ByteBuffer inbox = ByteBuffer.allocate(1 << 19).limit(0);
    private final ByteBuffer scratch = ByteBuffer.allocate(1 << 18);

    public End(TlsConnection connection) {
      this.connection = connection;
    }

    /** Returns the records that are due, with {@code data} among them if it may be sent. */
    public byte[] output(ByteBuffer data) throws TlsException {
      scratch.clear();
      if (data.hasRemaining()) {
        connection.send(data, scratch);
      } else {
        connection.flush(scratch);
      }
      ByteArrayOutputStream wire = new ByteArrayOutputStream();
      for (byte[] record : split(Arrays.copyOf(scratch.array(), scratch.position()))) {
        sent.add(record);
        wire.writeBytes(tamper.apply(record));
      }
      return wire.toByteArray();
    }

    public byte[] output() throws TlsException {
      return output(ByteBuffer.allocate(0));
    }

    /** Receives all that it can. A failure stays with the connection. */
    public boolean input(byte[] bytes) {
      inbox.compact().put(bytes).flip();
      boolean moved = bytes.length > 0;
      try {
        while (connection.receive(inbox, scratch.clear()) == ReceiveStatus.PROGRESS) {
          received.write(scratch.array(), 0, scratch.position());
          moved = true;
        }
      } catch (TlsException e) {
        assertSame(connection.failure().orElseThrow(), e);
      }
      return moved;
    }

    public TlsException failure() {
      return connection
          .failure()
          .orElseThrow(() -> new AssertionError("the connection did not fail"));
    }

    public String wireAsText() {
      return sent.stream()
          .map(record -> new String(record, ISO_8859_1))
          .collect(Collectors.joining());
    }
  }

  public final End client;
  public final End server;

  public Link(TlsConnection client, TlsConnection server) {
    this.client = new End(client);
    this.server = new End(server);
  }

  public static Link of(ClientConfig client, ServerConfig server) throws TlsException {
    return new Link(client.newConnection(Peers.NAME), server.newConnection());
  }

  public static Link of(ClientConfig.Builder client, ServerConfig.Builder server)
      throws TlsException {
    return of(client.build(), server.build());
  }

  public static List<byte[]> split(byte[] wire) {
    List<byte[]> records = new ArrayList<>();
    for (int start = 0; start < wire.length; ) {
      int end = start + 5 + Short.toUnsignedInt(ByteBuffer.wrap(wire).getShort(start + 3));
      records.add(Arrays.copyOfRange(wire, start, end));
      start = end;
    }
    return records;
  }

  public static byte[] record(int type, byte... body) {
    return ByteBuffer.allocate(5 + body.length)
        .put((byte) type)
        .putShort((short) 0x0303)
        .putShort((short) body.length)
        .put(body)
        .array();
  }

  /** Moves bytes until nothing moves. */
  public Link pump() throws TlsException {
    for (int round = 0; round < 64; round++) {
      boolean serverMoved = server.input(client.output());
      if (!client.input(server.output()) && !serverMoved) {
        return this;
      }
    }
    throw new AssertionError("the two ends never come to rest");
  }

  /** Completes the handshake, and shows that data passes both ways. */
  public Link connect() throws TlsException {
    pump();
    for (End end : List.of(server, client)) {
      Optional<TlsException> failure =
          end.connection.failure().filter(cause -> !(cause instanceof AlertReceivedException));
      if (failure.isPresent()) {
        throw failure.get();
      }
    }
    assertTrue(client.connection.isEstablished() && server.connection.isEstablished());
    assertDelivers(client, "ping".getBytes(US_ASCII));
    assertDelivers(server, "pong".getBytes(US_ASCII));
    return this;
  }

  public void assertDelivers(End sender, byte[] data) throws TlsException {
    End receiver = peerOf(sender);
    receiver.received.reset();
    ByteBuffer left = ByteBuffer.wrap(data);
    for (int round = 0; left.hasRemaining() && round < 1000; round++) {
      receiver.input(sender.output(left));
    }
    assertEquals(Optional.empty(), receiver.connection.failure());
    assertArrayEquals(data, receiver.received.toByteArray());
  }

  public End peerOf(End end) {
    return end.equals(client) ? server : client;
  }

  public ClientHello firstHello() throws TlsException {
    byte[] record = client.sent.get(0);
    return ClientHello.parse(Message.wrap(Arrays.copyOfRange(record, 5, record.length)));
  }

  public ConnectionInfo clientInfo() {
    return client.connection.info();
  }

  public ConnectionInfo serverInfo() {
    return server.connection.info();
  }

  public TlsException assertClientRefuses(Reason reason, Alert alert) throws TlsException {
    return assertRefuses(client, reason, alert);
  }

  public TlsException assertServerRefuses(Reason reason, Alert alert) throws TlsException {
    return assertRefuses(server, reason, alert);
  }

  /**
   * Checks the reason, and the alert that left. That is read from the peer or, where the test has
   * put the two ends on different keys, from the wire; only an alert that nobody can open is taken
   * from the reason.
   */
  public TlsException assertRefuses(End judge, Reason reason, Alert alert) throws TlsException {
    pump();
    TlsException failure = judge.failure();
    assertEquals(reason, failure.reason(), failure::getMessage);
    assertEquals(Optional.of(alert), reason.alert());
    assertEquals(0, judge.received.size(), "data was delivered");
    byte[] last = judge.sent.get(judge.sent.size() - 1);
    if (last.length == 7) {
      assertArrayEquals(record(21, (byte) 2, (byte) alert.code()), last);
    } else if (peerOf(judge).failure() instanceof AlertReceivedException heard) {
      assertEquals(alert, heard.alert());
    }
    return failure;
  }
}
