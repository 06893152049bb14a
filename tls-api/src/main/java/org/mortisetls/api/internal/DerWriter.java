package org.mortisetls.api.internal;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;

/** Builds DER elements from the inside out. */
public final class DerWriter {
  private DerWriter() {}

  public static byte[] element(int tag, byte[]... contents) {
    int length = 0;
    for (byte[] part : contents) {
      length += part.length;
    }
    int lengthOctets = length < 0x80 ? 0 : Integer.BYTES - Integer.numberOfLeadingZeros(length) / 8;
    ByteBuffer der = ByteBuffer.allocate(2 + lengthOctets + length);
    der.put((byte) tag).put((byte) (lengthOctets == 0 ? length : 0x80 | lengthOctets));
    for (int octet = lengthOctets - 1; octet >= 0; octet--) {
      der.put((byte) (length >>> (8 * octet)));
    }
    for (byte[] part : contents) {
      der.put(part);
    }
    return der.array();
  }

  public static byte[] sequence(byte[]... elements) {
    return element(DerTag.SEQUENCE, elements);
  }

  public static byte[] integer(BigInteger value) {
    return element(DerTag.INTEGER, value.toByteArray());
  }

  public static byte[] bitString(byte[] bytes) {
    return element(DerTag.BIT_STRING, new byte[1], bytes);
  }

  public static byte[] oid(String dotted) {
    String[] arcs = dotted.split("\\.", -1);
    ByteArrayOutputStream contents = new ByteArrayOutputStream();
    writeArc(
        contents,
        new BigInteger(arcs[0]).multiply(BigInteger.valueOf(40)).add(new BigInteger(arcs[1])));
    for (int i = 2; i < arcs.length; i++) {
      writeArc(contents, new BigInteger(arcs[i]));
    }
    return element(DerTag.OID, contents.toByteArray());
  }

  private static void writeArc(ByteArrayOutputStream contents, BigInteger arc) {
    for (int shift = Math.max(0, arc.bitLength() - 1) / 7 * 7; shift >= 0; shift -= 7) {
      contents.write((arc.shiftRight(shift).intValue() & 0x7f) | (shift > 0 ? 0x80 : 0));
    }
  }
}
