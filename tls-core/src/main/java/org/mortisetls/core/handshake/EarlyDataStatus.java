package org.mortisetls.core.handshake;

/** What became of 0-RTT data. It will gain no constants. */
public enum EarlyDataStatus {
  /** The client did not offer any. */
  NOT_OFFERED,
  /** The client offered it, and the server has not answered yet. */
  OFFERED,
  /** The server reads it. */
  ACCEPTED,
  /** The server discarded all of it. Nothing is sent again unless the application does so. */
  REJECTED
}
