package org.mortisetls.core.quic;

import java.nio.ByteBuffer;

/**
 * Something that TLS hands to QUIC. Events come in the order in which they take effect. A later
 * version may add kinds, so ignore those that you do not know. Not for implementing.
 */
public interface QuicEvent {
  /**
   * Bytes to send in CRYPTO frames.
   *
   * @param level the level to send them at
   * @param data the bytes
   */
  record Send(EncryptionLevel level, ByteBuffer data) implements QuicEvent {}

  /**
   * Keys for the peer's packets.
   *
   * @param level the level that they open
   * @param keys the keys
   */
  record ReadKeys(EncryptionLevel level, PacketKeys keys) implements QuicEvent {}

  /**
   * Keys for our packets.
   *
   * @param level the level that they seal
   * @param keys the keys
   */
  record WriteKeys(EncryptionLevel level, PacketKeys keys) implements QuicEvent {}
}
