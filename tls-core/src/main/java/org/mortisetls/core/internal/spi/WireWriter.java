package org.mortisetls.core.internal.spi;

import java.util.Arrays;
import java.util.function.Consumer;

/** Writes fields in order, and fills in the length of each vector itself. */
public final class WireWriter {
  private byte[] data;
  private int size;

  WireWriter(int capacity) {
    data = new byte[capacity];
  }

  /** Returns the bytes that {@code content} writes. */
  public static byte[] encode(Consumer<WireWriter> content) {
    return encode(64, content);
  }

  /** The same, with no copy if {@code expectedSize} is exact, and one if it is generous. */
  public static byte[] encode(int expectedSize, Consumer<WireWriter> content) {
    WireWriter out = new WireWriter(expectedSize);
    content.accept(out);
    if (out.size == out.data.length) {
      return out.data;
    }
    byte[] encoded = Arrays.copyOf(out.data, out.size);
    Arrays.fill(out.data, 0, out.size, (byte) 0); // Sessions and their secrets pass through here.
    return encoded;
  }

  public WireWriter u8(int value) {
    return number(1, value);
  }

  public WireWriter u16(int value) {
    return number(2, value);
  }

  public WireWriter u24(int value) {
    return number(3, value);
  }

  public WireWriter u32(long value) {
    return number(4, value);
  }

  public WireWriter u64(long value) {
    return number(8, value);
  }

  public WireWriter bytes(byte[] bytes) {
    return bytes(bytes, 0, bytes.length);
  }

  WireWriter bytes(byte[] bytes, int from, int to) {
    int start = reserve(to - from);
    System.arraycopy(bytes, from, data, start, to - from);
    return this;
  }

  /** Returns a copy of what has been written so far. */
  byte[] toArray() {
    return Arrays.copyOf(data, size);
  }

  public WireWriter opaque8(byte[] bytes) {
    return u8(bytes.length).bytes(bytes);
  }

  public WireWriter opaque16(byte[] bytes) {
    return u16(bytes.length).bytes(bytes);
  }

  public WireWriter opaque24(byte[] bytes) {
    return u24(bytes.length).bytes(bytes);
  }

  public WireWriter vector8(Consumer<WireWriter> content) {
    return vector(1, content);
  }

  public WireWriter vector16(Consumer<WireWriter> content) {
    return vector(2, content);
  }

  public WireWriter vector24(Consumer<WireWriter> content) {
    return vector(3, content);
  }

  private WireWriter vector(int width, Consumer<WireWriter> content) {
    int prefix = reserve(width);
    content.accept(this);
    put(prefix, width, (long) size - prefix - width);
    return this;
  }

  private WireWriter number(int width, long value) {
    put(reserve(width), width, value);
    return this;
  }

  private void put(int offset, int width, long value) {
    if (width < Long.BYTES && value >>> (8 * width) != 0) {
      throw new IllegalArgumentException(value + " does not fit a field of " + width + " bytes");
    }
    for (int i = 0; i < width; i++) {
      data[offset + i] = (byte) (value >>> (8 * (width - 1 - i)));
    }
  }

  private int reserve(int length) {
    if (length > data.length - size) {
      byte[] outgrown = data;
      data = Arrays.copyOf(outgrown, Math.max(size + size / 2, size + length + 48));
      Arrays.fill(outgrown, 0, size, (byte) 0);
    }
    size += length;
    return size - length;
  }
}
