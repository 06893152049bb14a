package org.mortisetls.core.internal.wire;

import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/** The ticket_request extension of a ClientHello (RFC 9149 section 3). */
public record TicketRequest(int newSessionCount, int resumptionCount) {
  public static TicketRequest read(WireReader in) throws TlsException {
    return new TicketRequest(in.u8(), in.u8());
  }

  public void write(WireWriter out) {
    out.u8(newSessionCount).u8(resumptionCount);
  }
}
