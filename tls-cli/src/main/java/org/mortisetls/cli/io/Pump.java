package org.mortisetls.cli.io;

import java.io.IOException;
import java.io.InputStream;

/** Copies a stream as its data arrives. */
public final class Pump {
  private static final int SMALL = 512;
  private static final int ONE_RECORD = 16 * 1024;

  /** Where data goes. */
  public interface Sink {
    /** Takes a part of an array. */
    void write(byte[] data, int offset, int length) throws IOException;
  }

  private Pump() {}

  /** Copies to the end. The buffer grows only when it fills, so quiet connections stay small. */
  public static void copy(InputStream from, Sink to) throws IOException {
    byte[] buffer = new byte[SMALL];
    for (int count = from.read(buffer); count >= 0; count = from.read(buffer)) {
      to.write(buffer, 0, count);
      if (count == buffer.length && count < ONE_RECORD) {
        buffer = new byte[2 * count];
      }
    }
  }
}
