package org.mortisetls.core.internal.files;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.DerWriter;

/**
 * Rewrites BER, in which Windows, NSS and streaming writers give PKCS#7 and PKCS#12, so that a DER
 * reader takes it. Lengths become definite and shortest, and split octet strings are joined (X.690
 * sections 8.1.3 and 8.7.3). What is DER already stays byte for byte.
 */
final class Ber {
  private static final int DEEPEST = 40;
  private static final int CONSTRUCTED = 0x20;
  private static final int INDEFINITE = -1;

  private final byte[] data;
  private int position;

  private Ber(byte[] data) {
    this.data = data;
  }

  /** Converts the one element that fills {@code ber}, but for a final line break or zeros. */
  static byte[] toDer(byte[] ber) throws CryptoException {
    Ber reader = new Ber(ber);
    int tag = reader.next(ber.length);
    byte[] contents = reader.contents(tag, ber.length, 0);
    for (int i = reader.position; i < ber.length; i++) {
      if (ber[i] != 0 && !Character.isWhitespace(ber[i])) {
        throw new CryptoException("other data follows its end");
      }
    }
    return element(tag, contents);
  }

  private static byte[] element(int tag, byte[] contents) {
    return DerWriter.element(isOctetString(tag) ? DerTag.OCTET_STRING : tag, contents);
  }

  private static boolean isOctetString(int tag) {
    return (tag & ~CONSTRUCTED) == DerTag.OCTET_STRING;
  }

  /** Consumes the length and contents that follow {@code tag}. */
  private byte[] contents(int tag, int limit, int depth) throws CryptoException {
    if (depth > DEEPEST) {
      throw new CryptoException("it is nested more than " + DEEPEST + " deep");
    }
    if ((tag & 0x1f) == 0x1f) {
      throw new CryptoException("it has a multi-byte tag");
    }
    int length = length(limit);
    if ((tag & CONSTRUCTED) != 0) {
      return parts(tag, length, limit, depth);
    }
    if (length == INDEFINITE) {
      throw new CryptoException("a primitive element has no length");
    }
    position += length;
    return Arrays.copyOfRange(data, position - length, position);
  }

  private byte[] parts(int tag, int length, int limit, int depth) throws CryptoException {
    int end = length == INDEFINITE ? limit : position + length;
    ByteArrayOutputStream parts = new ByteArrayOutputStream();
    while (length == INDEFINITE || position < end) {
      int partTag = next(end);
      byte[] part = contents(partTag, end, depth + 1);
      if (length == INDEFINITE && partTag == 0 && part.length == 0) {
        break;
      }
      if (isOctetString(tag) && !isOctetString(partTag)) {
        throw new CryptoException("an octet string has a part of another type");
      }
      parts.writeBytes(isOctetString(tag) ? part : element(partTag, part));
    }
    return parts.toByteArray();
  }

  private int length(int limit) throws CryptoException {
    long length = next(limit);
    if (length == 0x80) {
      return INDEFINITE;
    }
    if (length > 0x80) {
      long octets = length & 0x7f;
      for (length = 0; octets > 0 && length <= limit; octets--) {
        length = length << 8 | next(limit);
      }
    }
    if (length > limit - position) {
      throw cutShort();
    }
    return (int) length;
  }

  private int next(int limit) throws CryptoException {
    if (position >= limit) {
      throw cutShort();
    }
    return data[position++] & 0xff;
  }

  private static CryptoException cutShort() {
    return new CryptoException("it is cut short");
  }
}
