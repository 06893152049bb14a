package org.mortisetls.core.internal.wire;

import java.util.Arrays;
import java.util.List;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.RecentlyParsed;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;

/** The TLS 1.3 Certificate message (RFC 8446 section 4.4.2). */
@SuppressWarnings("ArrayRecordComponent")
public record CertificateMessage(List<Entry> entries) {
  /** The certificate_request_context of the main handshake (RFC 8446 section 4.3.2). */
  @SuppressWarnings("MutablePublicArray") // An empty array cannot change.
  public static final byte[] NO_CONTEXT = {};

  /** Chains are most of a handshake's bytes, and peers send the same ones again. */
  private static final RecentlyParsed<byte[]> RECENT = new RecentlyParsed<>();

  /** A certificate or raw public key, which must not be changed, with what is stapled to it. */
  public record Entry(byte[] data, Extensions extensions) {}

  public static CertificateMessage read(WireReader in) throws TlsException {
    return read(in, NO_CONTEXT);
  }

  /** Reads the answer to the request that had {@code context}. */
  public static CertificateMessage read(WireReader in, byte[] context) throws TlsException {
    readContext(in, context);
    return new CertificateMessage(
        in.vector24()
            .each(entry -> new Entry(shared(entry.vector24().nonEmpty()), Extensions.read(entry))));
  }

  private static byte[] shared(WireReader data) throws TlsException {
    return RECENT.get(
        data.array(), data.position(), data.position() + data.remaining(), data::rest);
  }

  public static void readContext(WireReader in, byte[] expected) throws TlsException {
    if (!Arrays.equals(in.opaque8(), expected)) {
      throw new TlsException(Misbehavior.WRONG_REQUEST_CONTEXT);
    }
  }

  public Message message() {
    return message(NO_CONTEXT);
  }

  public Message message(byte[] context) {
    int length = 4 + context.length;
    for (Entry entry : entries) {
      length += 3 + entry.data.length + entry.extensions.wireLength();
    }
    return Message.of(
        MessageType.CERTIFICATE,
        length,
        out ->
            out.opaque8(context)
                .vector24(
                    list ->
                        entries.forEach(
                            entry -> entry.extensions.write(list.opaque24(entry.data)))));
  }
}
