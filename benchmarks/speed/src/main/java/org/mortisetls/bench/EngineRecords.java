package org.mortisetls.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.TlsConnection;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A record through the sans-IO API with no cipher: whatever is allocated, the engine allocated. */
@State(Scope.Thread)
public class EngineRecords {
  @Param({"" + Plan.LARGE, "" + Plan.SMALL})
  public int size;

  private final ByteBuffer network = ByteBuffer.allocate(TlsConnection.MAX_RECORD_SIZE);
  private final ByteBuffer received = ByteBuffer.allocate(TlsConnection.PLAINTEXT_BUFFER_SIZE);
  private ByteBuffer data;
  private TlsConnection client;
  private TlsConnection server;

  @Setup
  public void connect() throws IOException, GeneralSecurityException {
    Pki pki = Pki.ofThisRun();
    var library = new MortiseLibrary(Stack.MORTISE_NO_CIPHER.provider(), NamedGroup.X25519);
    client = library.client(pki.root()).build().newConnection("h" + Pki.DOMAIN);
    server = library.server(library.identity(pki.leaves(1).get(0))).build().newConnection();
    data = ByteBuffer.allocate(size);
    while (client.hasOutput()) {
      client.flush(network);
      deliver(server);
      server.flush(network);
      deliver(client);
    }
  }

  @Benchmark
  public ByteBuffer transfer() throws TlsException {
    server.send(data.clear(), network);
    deliver(client);
    if (received.position() != size) {
      throw new IllegalStateException(received.position() + " bytes arrived of " + size);
    }
    return received;
  }

  private void deliver(TlsConnection to) throws TlsException {
    received.clear();
    network.flip();
    while (network.hasRemaining()) {
      to.receive(network, received);
    }
    network.clear();
  }
}
