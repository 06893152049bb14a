package org.mortisetls.load;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.handshake.ExtractedKeys;

/** A long stream comes back intact while it is still being sent, under ever new keys. */
final class BulkTransfer {
  private static final int CHUNK = 64 * 1024;
  private static final long CHUNKS = (10L << 30) / CHUNK;
  private static final long CHUNKS_PER_KEY = (64 << 20) / CHUNK;

  private BulkTransfer() {}

  static void run() throws Exception {
    try (Server server = new Server();
        TlsStream tls = server.connect(server.dial())) {
      FutureTask<Integer> sending = new FutureTask<>(() -> send(tls));
      new Thread(sending, "sender").start();
      byte[] expected = new byte[CHUNK];
      byte[] received = new byte[CHUNK];
      for (long chunk = 0; chunk < CHUNKS; chunk++) {
        Conditions.require(
            tls.input().readNBytes(received, 0, CHUNK) == CHUNK
                && Arrays.equals(received, fill(expected, chunk)),
            "chunk " + chunk + " came back changed or short");
      }
      System.out.printf(
          "%,d bytes each way, %d key updates: %s%n",
          CHUNKS * CHUNK, sending.get(), server.usage());
      requireFreshKeys(tls);
    }
  }

  private static int send(TlsStream tls) throws IOException {
    byte[] data = new byte[CHUNK];
    int updates = 0;
    for (long chunk = 0; chunk < CHUNKS; chunk++) {
      if (chunk % CHUNKS_PER_KEY == 0) {
        tls.updateKeys();
        updates++;
      }
      tls.output().write(fill(data, chunk));
    }
    return updates;
  }

  /** No two words of the stream are equal, so a loss, a repeat or a swap shows. */
  private static byte[] fill(byte[] data, long chunk) {
    LongBuffer words = ByteBuffer.wrap(data).asLongBuffer();
    for (int i = 0; i < words.capacity(); i++) {
      words.put(i, (chunk * CHUNK + i) * 0x9e3779b97f4a7c15L);
    }
    return data;
  }

  /** A key counts its records, which shows that the server did change keys when asked. */
  private static void requireFreshKeys(TlsStream tls) throws IOException {
    ExtractedKeys keys = tls.connection().dangerousExtractKeys();
    long sent = keys.sending().sequenceNumber();
    long received = keys.receiving().sequenceNumber();
    System.out.printf("records under the last keys: %,d sent, %,d received%n", sent, received);
    long wholeRecordsPerKey = CHUNKS_PER_KEY * CHUNK / (16 * 1024);
    Conditions.require(Math.max(sent, received) <= 2 * wholeRecordsPerKey, "a key was not changed");
  }
}
