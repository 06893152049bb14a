package org.mortisetls.core.internal.handshake;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.KeyLog;
import org.mortisetls.core.internal.record.RecordLayer;
import org.mortisetls.core.internal.schedule.Derivation;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.Stage;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.schedule.Transcript;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.trace.Trace;
import org.mortisetls.core.trust.PeerVerifier;

/**
 * The tools that every step of one handshake works with: the config, the transcript and the
 * transport. What is negotiated is not here, but in {@link Negotiated}.
 */
public final class Handshake {
  private final Engine engine;
  private final Settings settings;
  private final Transcript transcript;
  private final byte[] clientRandom;

  public Handshake(Engine engine, Settings settings) {
    this(engine, settings, new Transcript(), Bytes.EMPTY);
  }

  private Handshake(Engine engine, Settings settings, Transcript transcript, byte[] clientRandom) {
    this.engine = engine;
    this.settings = settings;
    this.transcript = transcript;
    this.clientRandom = clientRandom;
  }

  /** Returns the handshake that runs on {@code hello}, with the transcript that belongs to that. */
  public Handshake on(ClientHello hello, Transcript itsTranscript) {
    engine.secrets().wipeAtEnd(itsTranscript::release);
    return new Handshake(engine, settings, itsTranscript, hello.random());
  }

  /**
   * Returns a handshake for one exchange after this one, whose messages no other exchange sees (RFC
   * 8446 section 4.4).
   */
  public Handshake fork() {
    return new Handshake(engine, settings, transcript.fork(), clientRandom);
  }

  public Engine engine() {
    return engine;
  }

  public Transport transport() {
    return engine.transport();
  }

  public Trace trace() {
    return engine.diagnostics().trace();
  }

  /** Tells the transport and the trace the version, as soon as only one is possible. */
  public void selectVersion(ProtocolVersion version) {
    transport().selectVersion(version);
    trace().selectVersion(version);
  }

  public Settings settings() {
    return settings;
  }

  public Transcript transcript() {
    return transcript;
  }

  public Role role() {
    return engine.role();
  }

  public Instant now() {
    return settings.clock().instant();
  }

  public byte[] clientRandom() {
    return clientRandom;
  }

  public Optional<RecordLayer> records() {
    return transport().records();
  }

  public Optional<QuicParameters> quic() {
    return transport().quic();
  }

  /** Returns the code of the QUIC version that the client began with, or 0 over records. */
  public int quicVersion() {
    return quic().map(quic -> quic.originalVersion().code()).orElse(0);
  }

  /** The same for the version that the connection goes on with, to which new sessions belong. */
  public int negotiatedQuicVersion() {
    return quic().map(quic -> quic.own().version().code()).orElse(0);
  }

  public boolean speaks(ProtocolVersion version) {
    return settings.speaks(version)
        && (version == ProtocolVersion.TLS_1_3 || quic().isEmpty()); // RFC 9001 section 4.2
  }

  /** Tells whether this transport can carry one of the config's suites. */
  public boolean carries(Suite suite) {
    return quic().isEmpty() || suite.protectsPackets();
  }

  public Environment environment() {
    return settings.environment(quic().isPresent());
  }

  public PeerVerifier verifier() throws TlsException {
    PeerVerifier verifier = settings.verifier();
    if (verifier == null) {
      throw new TlsException(
          Incompatibility.NO_COMMON_PSK,
          "the peer sent a certificate, and no certificate is trusted");
    }
    return verifier;
  }

  /** Shows the application what is agreed so far, as its callbacks may ask for that. */
  public void publish(Negotiated negotiated) {
    engine.publish(negotiated.info(null));
  }

  /** The same, with a peer that is known before its Finished. */
  public void publish(Negotiated negotiated, PeerProof peer) {
    engine.publish(negotiated.info(peer));
  }

  /** Checks the message's type, adds it to the transcript, and returns its body. */
  public WireReader accept(Message message, MessageType expected) throws TlsException {
    WireReader body = message.expect(expected);
    transcript.add(message);
    return body;
  }

  /** Adds a message to the transcript and sends it. Returns it as it was sent. */
  public Message send(Message message) {
    Message last = message;
    for (Message sent : prepare(message)) {
      transport().send(sent);
      last = sent;
    }
    return last;
  }

  /** Adds a message to the transcript, and returns what is then to be sent for it. */
  public List<Message> prepare(Message message) {
    List<Message> outgoing = settings.outgoing().apply(message);
    outgoing.forEach(transcript::add);
    return outgoing;
  }

  public void sendOutsideTranscript(Message message) {
    settings.outgoing().apply(message).forEach(transport()::send);
  }

  public void readWith(TrafficSecret secret) throws TlsException {
    engine.requireMessageBoundary();
    transport().readWith(secret);
  }

  public void writeWith(TrafficSecret secret) {
    transport().writeWith(secret);
  }

  /** Pads the protected handshake records that follow to a multiple of {@code block}. */
  public void padHandshakeTo(int block) {
    records().ifPresent(records -> records.writer().padHandshakeTo(block));
  }

  /** Applies record_size_limit once both sides have sent it (RFC 8449 section 4). */
  public void limitRecords(ProtocolVersion version, int peerLimit) {
    records()
        .ifPresent(
            records -> {
              records.writer().limitPlaintext(peerLimit);
              records.reader().limitPlaintext(settings.recordSizeLimit(version));
            });
  }

  /** Derives and logs a secret over the transcript so far. It is wiped when the handshake ends. */
  public <S extends Stage> Secret derive(S stage, Derivation<S> derivation) {
    Secret secret = wipeAtEnd(derivation.from(stage, transcript));
    log(derivation.logName(), secret);
    return secret;
  }

  public <S extends Stage> TrafficSecret traffic(S stage, Derivation<S> derivation, Epoch epoch) {
    return new TrafficSecret(stage.suite(), epoch, derive(stage, derivation));
  }

  /**
   * Derives the keys of 0-RTT data, and lets the application export from them (RFC 8446 section
   * 7.5).
   */
  public TrafficSecret earlyTraffic(EarlySecret early) {
    TrafficSecret traffic = traffic(early, Derivation.CLIENT_EARLY, Epoch.EARLY_DATA);
    engine
        .secrets()
        .keepEarlyExporter(early.suite(), derive(early, Derivation.EARLY_EXPORTER).copy());
    return traffic;
  }

  public void log(String name, Secret secret) {
    KeyLog log = settings.keyLog();
    if (log != null) {
      log.log(name, clientRandom.clone(), secret);
    }
  }

  /** Returns {@code secret}, having arranged to wipe it when the handshake ends. */
  public Secret wipeAtEnd(Secret secret) {
    engine.secrets().wipeAtEnd(secret::wipe);
    return secret;
  }

  public <S extends Stage> S wipeAtEnd(S stage) {
    engine.secrets().wipeAtEnd(stage::wipe);
    return stage;
  }

  /** Starts a key exchange, whose private key is wiped when the handshake ends. */
  public KeyShare offer(KeyExchange exchange) {
    KeyShare share = exchange.offer(settings.random());
    engine.secrets().wipeAtEnd(share::wipe);
    return share;
  }

  public Secret complete(KeyShare ours, byte[] peerShare) throws TlsException {
    try {
      return wipeAtEnd(ours.complete(peerShare));
    } catch (CryptoException e) {
      throw invalidShare(e);
    }
  }

  public Encapsulation answer(KeyExchange exchange, byte[] peerShare) throws TlsException {
    try {
      Encapsulation answer = exchange.answer(peerShare, settings.random());
      wipeAtEnd(answer.secret());

      return answer;
    } catch (CryptoException e) {
      throw invalidShare(e);
    }
  }

  /** Call this once the share has proved valid, so that an invalid one keeps its own alert. */
  public void judgeKeyShare(NamedGroup group, byte[] peerShare) throws TlsException {
    KeyShareJudge judge = engine.keyShareJudge();
    if (judge != null) {
      judge.check(group, peerShare);
    }
  }

  /** RFC 8446 sections 4.2.8.2 and 7.4.2. */
  private static TlsException invalidShare(CryptoException cause) {
    return new TlsException(
        Misbehavior.INVALID_KEY_SHARE, String.valueOf(cause.getMessage()), cause);
  }
}
