package org.mortisetls.core.handshake;

/** Why a call that receives came back, and so what to do next. It will gain no constants. */
public enum ReceiveStatus {
  /** A record was read, or a paused handshake went on. Send what is due, and call again. */
  PROGRESS,
  /**
   * The network buffer holds no whole record. Nothing was consumed: add to it. If it is full, move
   * to a larger one: {@code TlsConnection.MAX_RECORD_SIZE} bytes hold any record.
   */
  NEED_INPUT,
  /** The next record's data does not fit the plaintext buffer. Nothing was consumed: make room. */
  NEED_ROOM,
  /** The handshake waits for a callback. Call again when the connection's pause is over. */
  PAUSED,
  /** The peer sent close_notify. No more data will come; sending may go on. */
  CLOSED
}
