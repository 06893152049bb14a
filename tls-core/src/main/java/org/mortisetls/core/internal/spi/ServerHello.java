package org.mortisetls.core.internal.spi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.HexFormat;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;

/** A ServerHello of either version, or a HelloRetryRequest (RFC 8446 section 4.1.3). */
@SuppressWarnings("ArrayRecordComponent")
public record ServerHello(
    int legacyVersion, byte[] random, byte[] sessionId, int suite, Extensions extensions) {
  private static final byte[] RETRY_RANDOM =
      HexFormat.of().parseHex("cf21ad74e59a6111be1d8c021e65b891c2a211167abb8c5e079e09e2c8a8339c");
  private static final byte[] DOWNGRADE = "DOWNGRD".getBytes(US_ASCII);
  private static final int TAIL_OFFSET = 24;

  public static ServerHello of(
      byte[] random, byte[] sessionId, CipherSuite suite, Extensions extensions) {
    return new ServerHello(
        ProtocolVersion.TLS_1_2.code(), random, sessionId, suite.code(), extensions);
  }

  public static ServerHello retryRequest(
      byte[] sessionId, CipherSuite suite, Extensions extensions) {
    return of(RETRY_RANDOM.clone(), sessionId, suite, extensions);
  }

  public static ServerHello parse(Message message) throws TlsException {
    WireReader in = message.expect(MessageType.SERVER_HELLO);
    int legacyVersion = in.u16();
    byte[] random = in.bytes(ClientHello.RANDOM_LENGTH);
    byte[] sessionId = in.vector8().sized(0, ClientHello.LONGEST_SESSION_ID).rest();
    int suite = in.u16();
    if (in.u8() != 0) {
      throw new TlsException(Misbehavior.WRONG_COMPRESSION);
    }
    return new ServerHello(
        legacyVersion, random, sessionId, suite, in.whole(Extensions::readIfPresent));
  }

  public Message message() {
    return Message.of(
        MessageType.SERVER_HELLO,
        6 + random.length + sessionId.length + extensions.wireLength(),
        out ->
            extensions.write(
                out.u16(legacyVersion).bytes(random).opaque8(sessionId).u16(suite).u8(0)));
  }

  public boolean isRetryRequest() {
    return Arrays.equals(random, RETRY_RANDOM);
  }

  /** Returns the last eight bytes of the random, where TLS puts its signals. */
  public byte[] randomTail() {
    return Arrays.copyOfRange(random, TAIL_OFFSET, random.length);
  }

  public ServerHello withRandomTail(byte[] tail) {
    byte[] signalling = random.clone();
    System.arraycopy(tail, 0, signalling, TAIL_OFFSET, tail.length);
    return new ServerHello(legacyVersion, signalling, sessionId, suite, extensions);
  }

  public ServerHello withExtensions(Extensions replacement) {
    return new ServerHello(legacyVersion, random, sessionId, suite, replacement);
  }

  /** Tells whether the server says that it also speaks TLS 1.3. */
  public boolean signalsDowngrade() {
    int last = random.length - 1;
    return Arrays.equals(random, TAIL_OFFSET, last, DOWNGRADE, 0, DOWNGRADE.length)
        && (random[last] == 0 || random[last] == 1);
  }

  public ServerHello withDowngradeSignal() {
    return withRandomTail(WireWriter.encode(out -> out.bytes(DOWNGRADE).u8(1)));
  }
}
