package org.mortisetls.core.quic;

/** The encryption levels of RFC 9001 section 4. It will gain no constants. */
public enum EncryptionLevel {
  /** Initial packets, under {@link PacketKeys#initial}. */
  INITIAL,
  /** 0-RTT packets. They carry no handshake bytes. */
  EARLY_DATA,
  /** Handshake packets. */
  HANDSHAKE,
  /** 1-RTT packets. */
  APPLICATION
}
