package org.mortisetls.bench;

import javax.net.ssl.SSLEngine;

/** The two engines of one connection. */
record Link(Engines clients, SSLEngine client, Engines servers, SSLEngine server) {
  void close() {
    clients.release(client);
    servers.release(server);
  }
}
