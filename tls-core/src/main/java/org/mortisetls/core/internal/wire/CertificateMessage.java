package org.mortisetls.core.internal.wire;

import java.util.List;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;

/** The TLS 1.3 Certificate message of a main handshake (RFC 8446 section 4.4.2). */
@SuppressWarnings("ArrayRecordComponent")
public record CertificateMessage(List<Entry> entries) {
  /** A certificate or raw public key, with what is stapled to it. */
  public record Entry(byte[] data, Extensions extensions) {}

  public static CertificateMessage read(WireReader in) throws TlsException {
    readEmptyContext(in);
    return new CertificateMessage(
        in.vector24()
            .each(entry -> new Entry(entry.vector24().nonEmpty().rest(), Extensions.read(entry))));
  }

  /** Only post-handshake authentication has a context (RFC 8446 section 4.3.2). */
  public static void readEmptyContext(WireReader in) throws TlsException {
    if (in.vector8().hasMore()) {
      throw new TlsException(Misbehavior.WRONG_REQUEST_CONTEXT);
    }
  }

  public Message message() {
    return Message.of(
        MessageType.CERTIFICATE,
        out ->
            out.u8(0)
                .vector24(
                    list ->
                        entries.forEach(
                            entry -> entry.extensions.write(list.opaque24(entry.data)))));
  }
}
