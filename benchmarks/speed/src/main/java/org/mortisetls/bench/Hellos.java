package org.mortisetls.bench;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.bouncycastle.tls.ClientHello;
import org.bouncycastle.tls.ExtensionType;
import org.bouncycastle.tls.KeyShareEntry;
import org.bouncycastle.tls.ServerHello;
import org.bouncycastle.tls.TlsExtensionsUtils;

/** What two hellos show of a handshake, whatever the stack claims. */
record Hellos(int suite, int offeredShares, int group, boolean resumed) {
  private static final int RECORD_HEADER = 5;
  private static final int MESSAGE_HEADER = 4;

  static Hellos parse(byte[] clientFlight, byte[] serverFlight) throws IOException {
    ClientHello client = ClientHello.parse(firstMessage(clientFlight), null);
    ServerHello server = ServerHello.parse(firstMessage(serverFlight));
    return new Hellos(
        server.getCipherSuite(),
        offeredShares(client),
        TlsExtensionsUtils.getKeyShareServerHello(server.getExtensions()).getNamedGroup(),
        server.getExtensions().get(ExtensionType.pre_shared_key) != null);
  }

  /** A share of one byte is GREASE, which costs nothing to make. */
  private static int offeredShares(ClientHello hello) throws IOException {
    List<?> shares = TlsExtensionsUtils.getKeyShareClientHello(hello.getExtensions());
    return (int)
        shares.stream()
            .filter(share -> ((KeyShareEntry) share).getKeyExchange().length > 1)
            .count();
  }

  private static ByteArrayInputStream firstMessage(byte[] flight) {
    int length = ByteBuffer.wrap(flight).getInt(RECORD_HEADER) & 0xff_ffff;
    return new ByteArrayInputStream(flight, RECORD_HEADER + MESSAGE_HEADER, length);
  }
}
