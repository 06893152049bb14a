package org.mortisetls.core.internal.wire;

import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;

/** The TLS 1.3 NewSessionTicket message (RFC 8446 section 4.6.1). */
@SuppressWarnings("ArrayRecordComponent")
public record NewSessionTicket(
    long lifetimeSeconds, long ageAdd, byte[] nonce, byte[] ticket, Extensions extensions) {
  public static NewSessionTicket read(WireReader in) throws TlsException {
    return new NewSessionTicket(
        in.u32(), in.u32(), in.opaque8(), in.vector16().nonEmpty().rest(), Extensions.read(in));
  }

  public Message message() {
    return Message.of(
        MessageType.NEW_SESSION_TICKET,
        11 + nonce.length + ticket.length + extensions.wireLength(),
        out ->
            extensions.write(out.u32(lifetimeSeconds).u32(ageAdd).opaque8(nonce).opaque16(ticket)));
  }
}
