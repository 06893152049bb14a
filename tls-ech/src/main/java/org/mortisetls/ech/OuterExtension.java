package org.mortisetls.ech;

import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;

/** The encrypted_client_hello extension of an outer hello (RFC 9849 section 5). */
@SuppressWarnings("ArrayRecordComponent")
record OuterExtension(EchConfig.SymmetricSuite suite, int configId, byte[] enc, byte[] payload) {
  static final int TYPE = 0xfe0d;

  private static final int OUTER = 0;

  /** RFC 9849 section 7: only a backend takes the inner variant from the network. */
  static OuterExtension read(WireReader in) throws TlsException {
    int variant = in.u8();
    if (variant != OUTER) {
      throw new TlsException(EchProblem.WRONG_ECH_TYPE, "type " + variant);
    }
    return new OuterExtension(
        EchConfig.SymmetricSuite.read(in), in.u8(), in.opaque16(), in.vector16().nonEmpty().rest());
  }

  static OuterExtension of(HpkeSuite suite, int configId, byte[] enc, byte[] payload) {
    return new OuterExtension(
        new EchConfig.SymmetricSuite(suite.kdf().code(), suite.aead().code()),
        configId,
        enc,
        payload);
  }

  ClientHello addTo(ClientHello hello) {
    return hello.edit(extensions -> extensions.put(TYPE, this::write));
  }

  /** Returns the AAD: {@code outer} with zeros for the payload, and nothing moved (section 5.2). */
  byte[] aad(ClientHello outer) {
    OuterExtension blank = new OuterExtension(suite, configId, enc, new byte[payload.length]);
    return outer
        .withExtensions(outer.extensions().toBuilder().put(TYPE, blank::write).build())
        .message()
        .body();
  }

  private void write(WireWriter out) {
    suite.write(out.u8(OUTER));
    out.u8(configId).opaque16(enc).opaque16(payload);
  }
}
