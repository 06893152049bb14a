package org.mortisetls.core.internal.transport;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.handshake.ExtractedKeys;
import org.mortisetls.core.handshake.ReceiveStatus;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Established;
import org.mortisetls.core.internal.handshake.FloodGuard;
import org.mortisetls.core.internal.handshake.QuicParameters;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.Transport;
import org.mortisetls.core.internal.record.RecordLayer;
import org.mortisetls.core.internal.record.RecordReader;
import org.mortisetls.core.internal.record.RecordWriter;
import org.mortisetls.core.internal.record.Records;
import org.mortisetls.core.internal.record.Tls13Cipher;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;

/** Routes each record that arrives to the engine or to the application. */
public final class RecordTransport implements Transport {
  private final RecordReader reader = new RecordReader();
  private final RecordWriter writer = new RecordWriter();
  private final Optional<RecordLayer> records = Optional.of(new RecordLayer(reader, writer));
  private final Engine engine;
  private final FloodGuard floods = new FloodGuard();
  private volatile EarlyDataStatus earlyDataStatus = EarlyDataStatus.NOT_OFFERED;
  private final EarlyDataBuffer earlyData = new EarlyDataBuffer();
  private volatile boolean peerClosed;
  private volatile boolean peerCanceled;
  private volatile boolean sentFinished;
  private volatile boolean answersCloseDuringHandshake;
  private boolean inputClosed;
  private boolean hasTls13Keys;
  private long bytesReceived;
  private boolean helloExchanged;
  private @Nullable ProtocolVersion version;
  private volatile boolean allowsKeyExtraction;

  /** Whether {@link #receive} is running. A provider's key must not be wiped while it is in use. */
  private final AtomicBoolean receiving = new AtomicBoolean();

  public RecordTransport(Role role) {
    engine = new Engine(role, this);
    helloExchanged = role == Role.CLIENT;
    writer.showMessagesTo(engine.diagnostics().trace()::sent);
  }

  public Engine engine() {
    return engine;
  }

  public RecordWriter writer() {
    return writer;
  }

  public EarlyDataBuffer earlyData() {
    return earlyData;
  }

  public boolean isPeerClosed() {
    return peerClosed;
  }

  public boolean isCanceledByPeer() {
    return peerCanceled;
  }

  public boolean hasSentFinished() {
    return sentFinished;
  }

  public void answerCloseDuringHandshake() {
    answersCloseDuringHandshake = true;
  }

  public ReceiveStatus receive(ByteBuffer network, ByteBuffer plaintext) throws TlsException {
    receiving.set(true);
    try {
      engine.checkFailure();
      if (engine.isPaused() && !inputClosed) {
        engine.advance();
        return engine.isPaused() ? ReceiveStatus.PAUSED : ReceiveStatus.PROGRESS;
      }
      if (peerClosed || inputClosed) {
        return ReceiveStatus.CLOSED; // RFC 8446 section 6.1: whatever follows is ignored.
      }
      return reader.hasRecord(network)
          ? receiveRecord(network, plaintext)
          : ReceiveStatus.NEED_INPUT;
    } catch (Throwable e) {
      throw engine.fail(e);
    } finally {
      reader.release();
      receiving.setRelease(false);
      if (engine.hasFailed()) {
        reader.use(null);
      }
    }
  }

  private ReceiveStatus receiveRecord(ByteBuffer network, ByteBuffer plaintext)
      throws TlsException {
    boolean established = engine.established() != null;
    // A caller that expects no data yet may lend one buffer to all its handshakes.
    reader.peek(network, established ? plaintext : null);
    int type = reader.type();
    if (established
        && type == Records.APPLICATION_DATA
        && reader.length() > plaintext.remaining()) {
      return ReceiveStatus.NEED_ROOM;
    }
    reader.consume(network);
    if (type != Records.HANDSHAKE
        && type != Records.ALERT
        && engine.isMidMessage()) { // RFC 8446 section 5.1
      throw new TlsException(Misbehavior.INTERLEAVED_RECORD);
    }
    switch (type) {
      case Records.APPLICATION_DATA -> receiveData(established, plaintext);
      case Records.HANDSHAKE -> receiveHandshake();
      case Records.ALERT -> receiveAlert(established);
      case Records.CHANGE_CIPHER_SPEC -> receiveChangeCipherSpec(established);
      case RecordReader.SKIPPED -> {}
      default -> throw new TlsException(Misbehavior.UNEXPECTED_RECORD, "type " + type);
    }
    if (engine.isPaused()) {
      return ReceiveStatus.PAUSED;
    }
    return peerClosed ? ReceiveStatus.CLOSED : ReceiveStatus.PROGRESS;
  }

  @SuppressWarnings("ReferenceEquality") // The question is where the record was opened.
  private void receiveData(boolean established, ByteBuffer plaintext) throws TlsException {
    boolean early = reader.readsEarlyData() && earlyDataStatus == EarlyDataStatus.ACCEPTED;
    if (!established && !early) {
      throw new TlsException(
          Misbehavior.UNEXPECTED_RECORD, "application data during the handshake");
    }
    if (established && engine.awaited() != null) { // RFC 8446 section 4.6.2
      throw new TlsException(
          Misbehavior.UNEXPECTED_RECORD,
          "application data in the middle of the client's authentication");
    }
    int length = reader.length();
    if (length == 0) {
      floods.spend(FloodGuard.Kind.EMPTY_RECORD);
      return;
    }
    floods.refill();
    if (early) {
      earlyData.add(reader.content().slice(reader.offset(), length));
      return;
    }
    if (reader.takeKeyLimitReached()) {
      writer.requestKeyUpdate();
    }
    if (reader.content() != plaintext) {
      plaintext.put(plaintext.position(), reader.content(), reader.offset(), length);
    }
    plaintext.position(plaintext.position() + length);
    bytesReceived += length;
  }

  private void receiveHandshake() throws TlsException {
    if (reader.length() == 0) { // RFC 8446 sections 5.1 and 5.4
      throw new TlsException(Malformation.EMPTY_RECORD, "of type handshake");
    }
    floods.countSentData(writer.takeDataRecordCount());
    engine.append(reader.content(), reader.offset(), reader.length());
    helloExchanged |= engine.advance();
  }

  private void receiveAlert(boolean established) throws TlsException {
    // A server has keys once it has sent its hello, so only a client's alert may be in the clear
    // (RFC 8446 section 6).
    if (hasTls13Keys && !reader.wasProtected() && engine.role() == Role.CLIENT) {
      throw new TlsException(Misbehavior.UNEXPECTED_RECORD, "an alert without protection");
    }
    if (reader.length() != 2) { // RFC 8446 sections 5.1 and 5.4
      throw new TlsException(
          reader.length() == 0 ? Malformation.EMPTY_RECORD : Malformation.MALFORMED_ALERT,
          "an alert of " + reader.length() + " bytes");
    }
    int level = reader.byteAt(0);
    Alert alert = new Alert(reader.byteAt(1));
    if (level != Records.WARNING && level != Records.FATAL) {
      throw new TlsException(Malformation.UNKNOWN_ALERT_LEVEL, "level " + level);
    }
    // RFC 8446 section 6: under TLS 1.3 only the two closure alerts can be mere warnings.
    boolean harmless =
        alert.equals(Alert.CLOSE_NOTIFY)
            || alert.equals(Alert.USER_CANCELED)
            || version != ProtocolVersion.TLS_1_3;
    if (level == Records.FATAL || !harmless) {
      throw engine.diagnostics().alertReceived(alert, engine.awaited(), engine.info().orElse(null));
    }
    if (engine.isMidMessage()) { // RFC 8446 section 5.1
      throw new TlsException(Misbehavior.INTERLEAVED_RECORD);
    }
    engine.diagnostics().trace().note(() -> "<<< warning alert " + alert);
    if (!alert.equals(Alert.CLOSE_NOTIFY)) {
      floods.spend(FloodGuard.Kind.WARNING);
      if (alert.equals(Alert.USER_CANCELED)) {
        peerCanceled = true;
      }
    } else if (established) {
      peerClosed = true;
      endInput();
    } else {
      TlsException closed = closedDuringHandshake(true);
      if (answersCloseDuringHandshake) {
        answerCloseNotifyInHandshake();
      }
      throw closed;
    }
  }

  /** Answers as SunJSSE does. Once that has keys, an alert in the clear is no orderly close. */
  private void answerCloseNotifyInHandshake() {
    if (hasTls13Keys && !reader.wasProtected()) {
      peerCanceled = false;
      if (Runtime.version().feature() < 25) { // JDK 17 takes it for a record that does not open.
        writer.close(Alert.HANDSHAKE_FAILURE);
        return;
      }
    }
    peerClosed = true;
    boolean expected = peerCanceled || !hasTls13Keys;
    writer.close(expected ? Alert.CLOSE_NOTIFY : Alert.UNEXPECTED_MESSAGE);
  }

  /** RFC 8446 section 5, RFC 5246 section 7.1. */
  private void receiveChangeCipherSpec(boolean established) throws TlsException {
    if (established || reader.wasProtected() || !helloExchanged) {
      throw new TlsException(Misbehavior.UNEXPECTED_RECORD, "ChangeCipherSpec");
    }
    if (reader.length() != 1 || reader.byteAt(0) != 1) {
      throw new TlsException(Malformation.MALFORMED_CHANGE_CIPHER_SPEC);
    }
    if (version == ProtocolVersion.TLS_1_2) {
      engine.deliver(Message.CHANGE_CIPHER_SPEC);
    } else {
      floods.spend(FloodGuard.Kind.CHANGE_CIPHER_SPEC);
    }
  }

  /** Queues close_notify. That ends a handshake in which we may still have something to say. */
  public void closeOutput() {
    // This is asked before the writer closes, as the receiving half may be running.
    boolean saidAll = engine.mayWrite();
    writer.close(Alert.CLOSE_NOTIFY);
    if (!saidAll) {
      engine.fail(new TlsException(Interruption.CLOSED_DURING_HANDSHAKE, "we sent close_notify"));
    }
  }

  /** Queues user_canceled and close_notify, and leaves the receiving half alone. */
  public void cancel() {
    try {
      synchronized (writer) { // No data may come between the two.
        writer.queueAlert(Records.WARNING, Alert.USER_CANCELED);
        writer.close(Alert.CLOSE_NOTIFY);
      }
    } catch (Throwable e) {
      engine.fail(e);
    }
  }

  public void closeInput() {
    inputClosed = true;
    endInput();
    if (engine.established() == null) {
      engine.fail(new TlsException(Interruption.CLOSED_DURING_HANDSHAKE, "we stopped receiving"));
    }
  }

  private void endInput() {
    reader.use(null);
    Established established = engine.established();
    if (established != null) {
      established.listener().inputEnded();
    }
  }

  public void endOfInput() throws TlsException {
    reader.use(null);
    engine.checkFailure();
    if (!peerClosed && !inputClosed) { // RFC 8446 section 6.1
      throw engine.fail(
          engine.established() == null
              ? closedDuringHandshake(false)
              : new TlsException(
                  Interruption.END_OF_STREAM_WITHOUT_CLOSE_NOTIFY,
                  "the data may have been cut short"));
    }
  }

  private TlsException closedDuringHandshake(boolean notified) {
    return engine
        .diagnostics()
        .closedDuringHandshake(
            notified, peerCanceled, engine.awaited(), engine.info().orElse(null));
  }

  public ExtractedKeys extractKeys() {
    if (engine.established() == null || !allowsKeyExtraction) {
      throw new IllegalStateException(
          "keys can be extracted after the handshake, if the config has dangerousAllowKeyExtraction()");
    }
    if (engine.isMidMessage()
        || engine.isPaused()
        || engine.awaited() != null
        || peerClosed
        || inputClosed) {
      throw new IllegalStateException(
          "the connection is closed, or in the middle of a handshake message");
    }
    ExtractedKeys keys = new ExtractedKeys(writer.extractKeys(), reader.extractKeys());
    reader.use(null);
    engine.fail(new TlsException(LocalFailure.KEYS_EXTRACTED));
    return keys;
  }

  @Override
  public void configure(Settings settings) {
    Settings.Limits limits = settings.limits();
    writer.shape(limits.sentRecord(), limits.paddingBlock());
    writer.limitKeys(limits.keys());
    reader.limitKeys(limits.keys());
    floods.limitKeyUpdates(limits.keyUpdates());
    allowsKeyExtraction = settings.keyExtraction();
  }

  @Override
  public void selectVersion(ProtocolVersion selected) {
    version = selected;
  }

  @Override
  public void send(Message message) {
    writer.queue(message);
    if (message.is(MessageType.FINISHED)) {
      sentFinished = true;
    }
  }

  @Override
  public void readWith(TrafficSecret secret) {
    reader.use(new Tls13Cipher(secret));
    hasTls13Keys = true;
  }

  @Override
  public void writeWith(TrafficSecret secret) {
    writer.use(new Tls13Cipher(secret));
  }

  @Override
  public void abort(@Nullable Alert alert) {
    try {
      writer.close(alert);
    } finally {
      if (!receiving.get()) {
        reader.use(null);
      }
    }
  }

  @Override
  public Optional<RecordLayer> records() {
    return records;
  }

  @Override
  public Optional<QuicParameters> quic() {
    return Optional.empty();
  }

  @Override
  public FloodGuard floods() {
    return floods;
  }

  @Override
  public EarlyDataStatus earlyDataStatus() {
    return earlyDataStatus;
  }

  @Override
  public void reportEarlyData(EarlyDataStatus status) {
    earlyDataStatus = status;
  }

  @Override
  public void acceptEarlyData(long maxBytes) {
    earlyData.limitTo(maxBytes);
    earlyDataStatus = EarlyDataStatus.ACCEPTED;
  }

  @Override
  public long bytesReceived() {
    return bytesReceived;
  }
}
