package org.mortisetls.fuzz;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.KernelConnection;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsConnection;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.internal.wire.NewSessionTicket;

/**
 * Handshake records go to the companion of a client under kernel TLS. An input lists them, each
 * with a 16-bit length.
 */
final class KernelTarget implements Target {
  private final ClientConfig client;
  private final ServerConfig server;

  KernelTarget() throws Exception {
    Configs configs = new Configs(Scenario.PLAIN, Transparent.PROVIDER);
    client = configs.client.sessionStore(new Shelf()).dangerousAllowKeyExtraction().build();
    server = configs.server.build();
  }

  @Override
  public boolean accepts(byte[] bytes) throws IOException {
    KernelConnection companion = connect();
    WireReader records = new WireReader(bytes, "the records");
    return Refusals.passes(
        () -> {
          while (records.hasMore()) {
            companion.receiveHandshakeRecord(ByteBuffer.wrap(records.opaque16()));
            if (companion.owesKeyUpdate()) {
              companion.updateKeys(false);
            }
          }
        });
  }

  private KernelConnection connect() throws TlsException {
    TlsConnection connection = client.newConnection(Pki.NAME);
    End own = new RecordEnd(connection, () -> {});
    End peer = new RecordEnd(server.newConnection(), () -> {});
    peer.input(own.output());
    own.input(peer.output());
    own.output();
    return connection.dangerousIntoKernelConnection();
  }

  @Override
  public List<byte[]> seeds() {
    Extensions earlyData =
        new Extensions.Builder().put(ExtensionType.EARLY_DATA, out -> out.u32(64)).build();
    byte[] ticket =
        new NewSessionTicket(3600, 1, new byte[1], new byte[8], earlyData).message().encoded();
    byte[] update = Message.of(MessageType.KEY_UPDATE, out -> out.u8(1)).encoded();
    return List.of(
        WireWriter.encode(out -> out.opaque16(ticket).opaque16(update)),
        WireWriter.encode(
            out ->
                out.opaque16(Arrays.copyOf(ticket, 5))
                    .vector16(
                        rest ->
                            rest.bytes(Arrays.copyOfRange(ticket, 5, ticket.length))
                                .bytes(update))));
  }
}
