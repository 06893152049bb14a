package org.mortisetls.core.internal.record;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.RecordKeys;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;

/**
 * Cuts and seals records. Application data goes straight into the caller's buffer; the protocol's
 * own records wait in a queue. Both halves of a connection write here, so every method that changes
 * something is synchronized. None of them blocks.
 */
public final class RecordWriter {
  private static final int FIRST_HELLO_VERSION = 0x0301; // RFC 8446 section 5.1
  private static final byte[] CHANGE_CIPHER_SPEC = {Records.CHANGE_CIPHER_SPEC, 3, 3, 0, 1, 1};

  /** What a record costs a key beside its plaintext: a block for the tag, and one for rounding. */
  private static final int USAGE_PER_RECORD = 32;

  private final List<Message> flight = new ArrayList<>();
  private final Deque<ByteBuffer> sealed = new ArrayDeque<>(2);
  private final ByteBuffer[] single = {Records.NOTHING};

  private Consumer<Message> observer = message -> {};
  private @Nullable RecordCipher cipher;
  private KeyLimits keyLimits = KeyLimits.DEFAULT;
  private long usageLeft;
  private long earlyDataLeft;
  private int clearVersion = Records.VERSION;
  private int largestRecord = Integer.MAX_VALUE;
  private int peerLimit = Integer.MAX_VALUE;
  private int paddingBlock = 1;
  private int handshakePaddingBlock = 1;
  private boolean changeCipherSpecDue;
  private boolean compatibilityRecordQueued;
  private boolean keyUpdateDue;
  private boolean awaitingPeerUpdate;
  private long dataRecordsSent;
  private volatile boolean closed;
  private volatile boolean hasOutput;

  public synchronized void shape(int largestRecord, int paddingBlock) {
    this.largestRecord = largestRecord;
    this.paddingBlock = paddingBlock;
  }

  public synchronized void showMessagesTo(Consumer<Message> trace) {
    observer = trace;
  }

  public synchronized void limitKeys(KeyLimits limits) {
    keyLimits = limits;
  }

  /** Pads protected handshake records at least this coarsely, whatever data is padded to. */
  public synchronized void padHandshakeTo(int block) {
    handshakePaddingBlock = block;
  }

  /** Honours the peer's record_size_limit, which binds protected records only (RFC 8449). */
  public synchronized void limitPlaintext(int limit) {
    peerLimit = limit;
  }

  public boolean hasOutput() {
    return hasOutput;
  }

  /** Returns how many records of application data were sent since this was last asked. */
  public synchronized long takeDataRecordCount() {
    long count = dataRecordsSent;
    dataRecordsSent = 0;
    return count;
  }

  public boolean isClosed() {
    return closed;
  }

  /** Switches keys, after sealing what was written under the old ones. */
  public synchronized void use(@Nullable RecordCipher next) {
    sealFlight();
    if (cipher != null) {
      cipher.wipe();
    }
    if (closed && next != null) { // Another thread has failed the connection meanwhile.
      next.wipe();
      cipher = null;
      return;
    }
    cipher = next;
    earlyDataLeft = 0;
    if (next != null) {
      usageLeft = keyLimits.sending(next);
    }
  }

  /** Adds a message to the flight, whose messages share records. */
  public synchronized void queue(Message message) {
    if (!closed) {
      observer.accept(message);
      flight.add(message);
      hasOutput = true;
    }
  }

  /**
   * Sends messages that depend on the current TLS 1.3 secret. Neither data nor a KeyUpdate can come
   * between them.
   */
  public synchronized void queueTogether(Function<TrafficSecret, List<Message>> messages) {
    if (!closed) {
      messages.apply(((Tls13Cipher) requireNonNull(cipher)).traffic()).forEach(this::queue);
      sealFlight();
    }
  }

  public synchronized void queueFirstHello(Message hello) {
    clearVersion = FIRST_HELLO_VERSION;
    queue(hello);
    sealFlight();
    clearVersion = Records.VERSION;
  }

  public synchronized void queueChangeCipherSpec() {
    sealFlight();
    changeCipherSpecDue = true;
    queueDueChangeCipherSpec();
  }

  /**
   * Sends a client's one ChangeCipherSpec of compatibility mode with the next record, and not in a
   * packet of its own. Later calls do nothing.
   */
  public synchronized void queueCompatibilityRecord() {
    changeCipherSpecDue |= !compatibilityRecordQueued;
    compatibilityRecordQueued = true;
  }

  /** Goes back to the clear, for a server that turns out not to speak TLS 1.3. */
  public synchronized void abandonEarlyKeys() {
    use(null);
    changeCipherSpecDue = false;
  }

  /** Admits so many bytes of early data, until the keys change. */
  public synchronized void allowEarlyData(long bytes) {
    earlyDataLeft = bytes;
  }

  /** Seals as much of {@code data} as is still admitted, and returns how much that was. */
  public synchronized int queueEarlyData(ByteBuffer data) {
    int start = data.position();
    while (earlyDataLeft > 0 && data.hasRemaining()) {
      sealFlight();
      int length =
          (int)
              Math.min(
                  earlyDataLeft, Math.min(data.remaining(), largestPlaintext() - typeLength()));
      sealToQueue(Records.APPLICATION_DATA, data.slice(data.position(), length));
      data.position(data.position() + length);
      // Early keys cannot be updated (RFC 8446 section 5.5).
      earlyDataLeft = isKeySpent() ? 0 : earlyDataLeft - length;
    }
    return data.position() - start;
  }

  public synchronized void queueAlert(int level, Alert alert) {
    sealFlight();
    sealToQueue(Records.ALERT, ByteBuffer.wrap(new byte[] {(byte) level, (byte) alert.code()}));
  }

  /** Ends this direction with a last alert, if any, and forgets the keys. */
  public synchronized void close(@Nullable Alert alert) {
    boolean orderly = Alert.CLOSE_NOTIFY.equals(alert);
    try {
      if (!orderly) {
        flight.clear();
      }
      if (alert != null) {
        queueAlert(orderly ? Records.WARNING : Records.FATAL, alert);
      }
    } finally {
      closed = true;
      use(null);
      hasOutput = !sealed.isEmpty();
    }
  }

  /** Changes our keys now, and asks the peer to follow unless it still owes us that. */
  public synchronized void requestKeyUpdate() {
    if (!closed) {
      updateKeys(!awaitingPeerUpdate); // RFC 9846 section 4.7.3
      awaitingPeerUpdate = true;
    }
  }

  /**
   * Notes a KeyUpdate from the peer, and tells whether we had asked for it. An answer waits for our
   * next data, so any number of requests costs one update (RFC 8446 section 4.6.3).
   */
  public synchronized boolean peerUpdatedKeys(boolean answerRequested) {
    boolean expected = awaitingPeerUpdate;
    awaitingPeerUpdate = false;
    keyUpdateDue |= answerRequested;
    return expected;
  }

  public synchronized boolean awaitsPeerUpdate() {
    return awaitingPeerUpdate;
  }

  private void updateKeys(boolean requestAnswer) {
    Tls13Cipher next = ((Tls13Cipher) requireNonNull(cipher)).next();
    queue(Message.of(MessageType.KEY_UPDATE, out -> out.u8(requestAnswer ? 1 : 0)));
    use(next);
    keyUpdateDue &= requestAnswer;
  }

  /** Hands over the keys, and ends this direction without a word. */
  public synchronized RecordKeys extractKeys() {
    if (hasOutput || keyUpdateDue || closed) {
      throw new IllegalStateException(
          "the connection is closed, has records to flush, or owes the peer a KeyUpdate that goes with the next data");
    }
    RecordKeys keys = requireNonNull(cipher).extract();
    close(null);
    return keys;
  }

  /** Moves queued records to {@code network}, and tells whether that was all of them. */
  public synchronized boolean flush(ByteBuffer network) {
    int start = network.position();
    sealFlight(network);
    while (!sealed.isEmpty()) {
      ByteBuffer record = sealed.getFirst();
      if (record.remaining() > network.remaining()) {
        if (network.position() == start) { // A small buffer must not stall the connection.
          transfer(record, network, network.remaining());
        }
        return false;
      }
      network.put(sealed.removeFirst());
    }
    hasOutput = false;
    return true;
  }

  public synchronized void send(ByteBuffer data, ByteBuffer network) throws TlsException {
    single[0] = data;
    try {
      send(single, 0, 1, network);
    } finally {
      single[0] = Records.NOTHING; // Do not keep the caller's buffer alive.
    }
  }

  /** Seals as much of {@code data} as fits. Only the first record is cut short to make it fit. */
  public synchronized void send(ByteBuffer[] data, int first, int count, ByteBuffer network)
      throws TlsException {
    long available = remaining(data, first, count);
    int start = network.position();
    while ((!hasOutput || flush(network)) && available > 0) {
      if (closed) {
        throw new TlsException(LocalFailure.OUTPUT_CLOSED, "close_notify was sent");
      }
      if (keyUpdateDue || isKeySpent()) {
        renewKeys();
        continue;
      }
      int room = network.remaining() - framing();
      int length = (int) Math.min(available, largestPlaintext() - typeLength());
      if (padded(Records.APPLICATION_DATA, length) > room) {
        length = Math.min(length, room - room % block(Records.APPLICATION_DATA) - typeLength());
        if (length <= 0 || network.position() > start) {
          return;
        }
      }
      seal(Records.APPLICATION_DATA, data, first, length, network);
      available -= length;
      dataRecordsSent++;
    }
  }

  /** Tells whether another full record would leave the key nothing for the protocol's own. */
  private boolean isKeySpent() {
    return usageLeft < Records.LARGEST_BODY + 4 * USAGE_PER_RECORD;
  }

  private void renewKeys() throws TlsException {
    if (!(cipher instanceof Tls13Cipher)) { // RFC 8446 section 5.5
      throw new TlsException(LocalFailure.KEY_EXHAUSTED, "TLS 1.2 cannot change keys; reconnect");
    }
    updateKeys(false);
  }

  private void sealFlight() {
    sealFlight(Records.NOTHING);
  }

  /**
   * Seals the flight into {@code network} if it is one record that fits, and else into the queue.
   */
  private void sealFlight(ByteBuffer network) {
    int left = 0;
    for (int i = 0; i < flight.size(); i++) {
      left += flight.get(i).encoded().length;
    }
    try {
      for (int done = 0; left > 0 && !closed; ) {
        queueDueChangeCipherSpec();
        int length = Math.min(left, largestPlaintext() - typeLength());
        int size = framing() + padded(Records.HANDSHAKE, length);
        boolean inPlace = length == left && sealed.isEmpty() && size <= network.remaining();
        ByteBuffer out = inPlace ? network : ByteBuffer.allocate(size);
        copyFlight(done, length, out, plaintextStart(out));
        protect(Records.HANDSHAKE, length, out);
        if (!inPlace) {
          enqueue(out.flip());
        }
        done += length;
        left -= length;
      }
    } finally {
      flight.clear();
    }
  }

  /** Copies a range of the flight, whose messages count as one run of bytes. */
  private void copyFlight(int from, int length, ByteBuffer out, int outOffset) {
    for (int i = 0, messageStart = 0; messageStart < from + length; i++) {
      byte[] message = flight.get(i).encoded();
      int first = Math.max(from, messageStart);
      int end = Math.min(from + length, messageStart + message.length);
      if (first < end) {
        out.put(outOffset + first - from, message, first - messageStart, end - first);
      }
      messageStart += message.length;
    }
  }

  /** Seals content that fits one record. */
  private void sealToQueue(int type, ByteBuffer content) {
    queueDueChangeCipherSpec();
    if (!closed) {
      ByteBuffer record = ByteBuffer.allocate(framing() + padded(type, content.remaining()));
      seal(type, new ByteBuffer[] {content}, 0, content.remaining(), record);
      enqueue(record.flip());
    }
  }

  private void queueDueChangeCipherSpec() {
    if (changeCipherSpecDue) {
      changeCipherSpecDue = false;
      enqueue(ByteBuffer.wrap(CHANGE_CIPHER_SPEC));
    }
  }

  private static long remaining(ByteBuffer[] buffers, int first, int count) {
    long total = 0;
    for (int i = first; i < first + count; i++) {
      total += buffers[i].remaining();
    }
    return total;
  }

  private void enqueue(ByteBuffer record) {
    if (!closed) {
      sealed.addLast(record);
      hasOutput = true;
    }
  }

  /** Gathers the content into its place in {@code out}, and encrypts it there. */
  private void seal(int type, ByteBuffer[] sources, int first, int length, ByteBuffer out) {
    for (int i = first, at = plaintextStart(out), end = at + length; at < end; i++) {
      ByteBuffer source = sources[i];
      int part = Math.min(end - at, source.remaining());
      out.put(at, source, source.position(), part);
      source.position(source.position() + part);
      at += part;
    }
    protect(type, length, out);
  }

  private int plaintextStart(ByteBuffer out) {
    return out.position()
        + Records.HEADER_LENGTH
        + (cipher == null ? 0 : cipher.explicitNonceLength());
  }

  /** Makes a record of content that lies in its place. Only then does the position move past it. */
  private void protect(int type, int length, ByteBuffer out) {
    int start = out.position();
    int plaintextStart = plaintextStart(out);
    int plaintextLength = padded(type, length);
    for (int i = length; i < plaintextLength; i++) {
      out.put(plaintextStart + i, i == length ? (byte) type : 0);
    }
    if (cipher == null) {
      Records.putHeader(out, start, type, clearVersion, length);
    } else {
      cipher.seal(type, out, start, plaintextLength);
      cipher.advance();
      usageLeft -= plaintextLength + USAGE_PER_RECORD;
    }
    out.position(start + framing() + plaintextLength);
  }

  private static void transfer(ByteBuffer from, ByteBuffer to, int length) {
    to.put(to.position(), from, from.position(), length);
    to.position(to.position() + length);
    from.position(from.position() + length);
  }

  private int framing() {
    return Records.HEADER_LENGTH + (cipher == null ? 0 : cipher.expansion());
  }

  private int typeLength() {
    return cipher instanceof Tls13Cipher ? 1 : 0;
  }

  private int block(int type) {
    return cipher instanceof Tls13Cipher
        ? Math.max(paddingBlock, type == Records.HANDSHAKE ? handshakePaddingBlock : 1)
        : 1;
  }

  private int largestPlaintext() {
    int largest = Math.min(Records.LARGEST_CONTENT + typeLength(), largestRecord - framing());
    return cipher == null ? largest : Math.min(largest, peerLimit);
  }

  /** Returns the plaintext's size for so much content, with its type and padding. */
  private int padded(int type, int contentLength) {
    int block = block(type);
    int length = contentLength + typeLength();
    return Math.min(block == 1 ? length : (length + block - 1) / block * block, largestPlaintext());
  }
}
