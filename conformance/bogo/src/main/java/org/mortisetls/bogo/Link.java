package org.mortisetls.bogo;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Carries one connection over the runner's socket. */
interface Link {
  /** Sends what is due, takes one step, and returns any data that came: empty once input ends. */
  Optional<byte[]> read() throws IOException;

  void write(ByteBuffer data) throws IOException;

  /** Writes as much of {@code data} as 0-RTT allows. */
  void writeEarly(ByteBuffer data) throws IOException;

  /** Sends what is due, which after a failure is the alert. */
  void flush() throws IOException;

  void closeOutput() throws IOException;
}
