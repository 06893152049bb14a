package org.mortisetls.core.internal.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.RecordKeys;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.CodeList;

/**
 * Frames and opens one record at a time. It keeps no bytes between calls: a partial record stays in
 * the caller's buffer. After {@link #peek} succeeds, the accessors describe that record until
 * {@link #consume}.
 */
public final class RecordReader {
  /** The type reported for rejected early data, which is passed over unread. */
  public static final int SKIPPED = -1;

  private static final int LEAST_EXPANSION = 17;

  private @Nullable RecordCipher cipher;
  private KeyLimits keyLimits = KeyLimits.DEFAULT;
  private long usageLeft;
  private boolean openedAny;
  private boolean versionFixed;
  private int plaintextLimit = Integer.MAX_VALUE;
  private int largestOpened;
  private long skippable = -1;

  private int type;
  private boolean wasProtected;
  private ByteBuffer content = Records.NOTHING;
  private int contentOffset;
  private int contentLength;
  private int recordLength;

  /** Switches keys. This alone is synchronized, as a failure on another thread wipes them. */
  public synchronized void use(@Nullable RecordCipher next) {
    if (cipher != null) {
      cipher.wipe();
    }
    cipher = next;
    usageLeft = next == null ? Long.MAX_VALUE : keyLimits.receiving(next);
  }

  public void limitKeys(KeyLimits limits) {
    keyLimits = limits;
  }

  /** Tells, once for each key, that it has opened as much as the config allows. */
  public boolean takeKeyLimitReached() {
    boolean reached = usageLeft < 0;
    if (reached) {
      usageLeft = Long.MAX_VALUE;
    }
    return reached;
  }

  /** Lends the TLS 1.3 secret under which the peer now writes. */
  public TrafficSecret trafficSecret() {
    return ((Tls13Cipher) requireNonNull(cipher)).traffic();
  }

  public void updateKeys() {
    use(((Tls13Cipher) requireNonNull(cipher)).next());
  }

  /** From now on unprotected records too must carry the version of TLS 1.2. */
  public void fixVersion() {
    versionFixed = true;
  }

  /** Enforces the record_size_limit that we announced (RFC 8449 section 4). */
  public void limitPlaintext(int limit) {
    plaintextLimit = limit;
  }

  /** Checks that the records opened before the limit was agreed were within it too. */
  public void checkEarlierRecords() throws TlsException {
    if (largestOpened > plaintextLimit) {
      throw tooLarge(largestOpened);
    }
  }

  /** Passes over records that we have no key for, up to a budget (RFC 8446 section 4.2.10). */
  public void skipEarlyData(long budget) {
    skippable = budget;
  }

  public boolean readsEarlyData() {
    return cipher instanceof Tls13Cipher tls13 && tls13.epoch() == Epoch.EARLY_DATA;
  }

  public RecordKeys extractKeys() {
    return requireNonNull(cipher).extract();
  }

  /** Tells whether {@code network} starts with a whole record. A bad header fails at once. */
  public boolean hasRecord(ByteBuffer network) throws TlsException {
    if (network.remaining() < Records.HEADER_LENGTH) {
      return false;
    }
    int start = network.position();
    type = network.get(start) & 0xff;
    int version = Records.u16(network, start + 1);
    int bodyLength = Records.u16(network, start + 3);
    if (type < Records.CHANGE_CIPHER_SPEC
        || type > Records.APPLICATION_DATA) { // RFC 8446 section 5
      throw notTls(network);
    }
    wasProtected = isProtected(bodyLength);
    boolean strict = wasProtected || (versionFixed && type != Records.ALERT);
    if (strict ? version != Records.VERSION : version >>> 8 != 3) {
      throw new TlsException(Malformation.WRONG_RECORD_VERSION, CodeList.hex(version));
    }
    boolean expanded = wasProtected || type == Records.APPLICATION_DATA;
    if (bodyLength
        > (expanded ? Records.LARGEST_BODY : Records.LARGEST_CONTENT)) { // sections 5.1, 5.2
      throw tooLarge(bodyLength);
    }
    recordLength = Records.HEADER_LENGTH + bodyLength;
    return network.remaining() >= recordLength;
  }

  private boolean isProtected(int bodyLength) throws TlsException {
    if (!(cipher instanceof Tls13Cipher tls13)) {
      return cipher != null;
    }
    // A client that dislikes our ServerHello has no key to send its alert under.
    boolean clearAlert =
        type == Records.ALERT
            && bodyLength == 2
            && !openedAny
            && tls13.epoch() != Epoch.APPLICATION;
    if (type != Records.APPLICATION_DATA && type != Records.CHANGE_CIPHER_SPEC && !clearAlert) {
      throw new TlsException(Misbehavior.UNEXPECTED_RECORD, "type " + type + " without protection");
    }
    return type == Records.APPLICATION_DATA;
  }

  /**
   * Opens the record that {@link #hasRecord} found: into the free space of {@code preferred} if it
   * fits there, and else into a buffer of its own.
   */
  public void peek(ByteBuffer network, @Nullable ByteBuffer preferred) throws TlsException {
    int bodyLength = recordLength - Records.HEADER_LENGTH;
    if (cipher == null || !wasProtected) {
      locate(network, network.position() + Records.HEADER_LENGTH, bodyLength);
      if (type == Records.APPLICATION_DATA && skippable >= 0) {
        skip(bodyLength);
      } else if (type == Records.HANDSHAKE) {
        skippable = -1;
      }
      return;
    }
    int length = Math.max(0, bodyLength - cipher.expansion());
    ByteBuffer out =
        preferred != null && preferred.remaining() >= length
            ? preferred
            : ByteBuffer.allocate(length);
    try {
      if (bodyLength < cipher.expansion()) {
        throw new CryptoException("the record is shorter than a tag");
      }
      cipher.open(network, network.position(), bodyLength, out, out.position());
    } catch (CryptoException e) {
      if (skippable < 0) {
        throw new TlsException(Malformation.RECORD_NOT_AUTHENTIC); // RFC 8446 section 5.2
      }
      skip(bodyLength);
      return;
    }
    skippable = -1;
    openedAny = true;
    largestOpened = Math.max(largestOpened, length);
    locate(out, out.position(), length);
    checkPlaintext(cipher instanceof Tls13Cipher);
  }

  private void checkPlaintext(boolean hasInnerType) throws TlsException {
    // Early data was sent before the client could know our limit.
    boolean overOurLimit = contentLength > plaintextLimit && !readsEarlyData();
    if (overOurLimit || contentLength > Records.LARGEST_CONTENT + (hasInnerType ? 1 : 0)) {
      throw tooLarge(contentLength);
    }
    if (hasInnerType) {
      do { // RFC 8446 section 5.4
        if (contentLength == 0) {
          throw new TlsException(Malformation.RECORD_WITHOUT_TYPE);
        }
        contentLength--;
        type = content.get(contentOffset + contentLength) & 0xff;
      } while (type == 0);
    }
  }

  private void skip(int bodyLength) throws TlsException {
    skippable -= Math.max(1, bodyLength - LEAST_EXPANSION);
    if (skippable < 0) {
      throw new TlsException(Misbehavior.TOO_MUCH_EARLY_DATA, "while skipping it");
    }
    type = SKIPPED;
  }

  private void locate(ByteBuffer buffer, int offset, int length) {
    content = buffer;
    contentOffset = offset;
    contentLength = length;
  }

  /** Commits to the record. Its content stays readable until {@link #release()}. */
  public void consume(ByteBuffer network) {
    network.position(network.position() + recordLength);
    if (cipher != null && wasProtected && type != SKIPPED) {
      cipher.advance();
      usageLeft -= contentLength;
    }
  }

  /** Lets go of the caller's buffer. */
  public void release() {
    content = Records.NOTHING;
  }

  public int type() {
    return type;
  }

  public boolean wasProtected() {
    return wasProtected;
  }

  public ByteBuffer content() {
    return content;
  }

  public int offset() {
    return contentOffset;
  }

  public int length() {
    return contentLength;
  }

  public int byteAt(int index) {
    return content.get(contentOffset + index) & 0xff;
  }

  private static TlsException tooLarge(int length) {
    return new TlsException(Malformation.RECORD_TOO_LARGE, length + " bytes");
  }

  private static TlsException notTls(ByteBuffer network) {
    byte[] header = new byte[Records.HEADER_LENGTH];
    network.get(network.position(), header);
    boolean http = new String(header, ISO_8859_1).matches("HTTP/|GET .|HEAD |POST |PUT .|CONNE");
    return new TlsException(
        Malformation.NOT_A_TLS_RECORD, http ? "the peer speaks plain HTTP" : notTls(header));
  }

  private static String notTls(byte[] header) {
    String text = new String(header, ISO_8859_1);
    return text.matches("[ -~]+")
        ? "it starts with the text \""
            + text
            + "\", so the peer speaks another protocol, or wants STARTTLS first"
        : "it starts with " + HexFormat.of().formatHex(header);
  }
}
