package org.mortisetls.cli.server;

import java.io.IOException;
import java.io.InputStream;
import org.mortisetls.core.TlsStream;

/** What a server does with a connection once its handshake is complete. */
interface Service {
  /** Returns when the exchange has ended in good order. {@code input} includes any 0-RTT data. */
  void serve(Client client, InputStream input, TlsStream stream) throws IOException;
}
