package org.mortisetls.api.internal;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Builds DER elements from the inside out. */
public final class DerWriter {
  private DerWriter() {}

  public static byte[] element(int tag, byte[]... contents) {
    int length = Arrays.stream(contents).mapToInt(part -> part.length).sum();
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
    List<BigInteger> arcs = Arrays.stream(dotted.split("\\.", -1)).map(BigInteger::new).toList();
    ByteArrayOutputStream contents = new ByteArrayOutputStream();
    writeArc(contents, arcs.get(0).multiply(BigInteger.valueOf(40)).add(arcs.get(1)));
    arcs.subList(2, arcs.size()).forEach(arc -> writeArc(contents, arc));
    return element(DerTag.OID, contents.toByteArray());
  }

  private static void writeArc(ByteArrayOutputStream contents, BigInteger arc) {
    for (int shift = Math.max(0, arc.bitLength() - 1) / 7 * 7; shift >= 0; shift -= 7) {
      contents.write((arc.shiftRight(shift).intValue() & 0x7f) | (shift > 0 ? 0x80 : 0));
    }
  }
}
