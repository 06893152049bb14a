package org.mortisetls.core.internal.handshake;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mortisetls.core.handshake.CertificateCompression;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;

/**
 * Remembers our CompressedCertificate messages (RFC 8879), as compressing one costs more than the
 * rest of a handshake.
 */
public final class CompressedCertificates {
  private static final int MOST_REMEMBERED = 256;

  /** The staples are part of the message, so a renewed one is compressed anew. */
  private record Key(int algorithm, ByteBuffer certificate) {}

  private final Map<Key, Message> remembered = new ConcurrentHashMap<>();

  Message get(CertificateCompression algorithm, Message certificate) {
    Key key = new Key(algorithm.code(), ByteBuffer.wrap(certificate.encoded()));
    if (remembered.size() >= MOST_REMEMBERED && !remembered.containsKey(key)) {
      remembered.keySet().stream().findAny().ifPresent(remembered::remove);
    }
    return remembered.computeIfAbsent(key, absent -> compress(algorithm, certificate));
  }

  static Message compress(CertificateCompression algorithm, Message certificate) {
    byte[] body = certificate.body();
    return Message.of(
        MessageType.COMPRESSED_CERTIFICATE,
        out -> out.u16(algorithm.code()).u24(body.length).opaque24(algorithm.compress(body)));
  }
}
