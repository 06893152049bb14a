package org.mortisetls.core.internal.wire;

import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/** A signature and its scheme (RFC 8446 section 4.4.3, RFC 5246 section 4.7). */
@SuppressWarnings("ArrayRecordComponent")
public record DigitallySigned(int scheme, byte[] signature) {
  public static DigitallySigned read(WireReader in) throws TlsException {
    return new DigitallySigned(in.u16(), in.opaque16());
  }

  public void write(WireWriter out) {
    out.u16(scheme).opaque16(signature);
  }
}
