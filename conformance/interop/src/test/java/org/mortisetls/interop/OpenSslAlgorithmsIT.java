package org.mortisetls.interop;

import java.io.IOException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ConnectionInfo;

class OpenSslAlgorithmsIT extends Algorithms {
  /** What OpenSSL 3.0 has. */
  @Override
  boolean shares(Choice choice) {
    return !choice.isHybrid() && !choice.usesMlDsa();
  }

  @Override
  ConnectionInfo asClient(ClientConfig config, Credentials peer) throws IOException {
    try (var server =
        Console.openSslServer(
            peer.flags(),
            "-Verify",
            3,
            "-verify_return_error",
            "-CAfile",
            Credentials.rootFile())) {
      return Console.greet(config, server).info();
    }
  }

  @Override
  ConnectionInfo asServer(ServerConfig config, Credentials peer) throws IOException {
    try (var listener = new Listener();
        var client = Console.openSslClient(listener, peer.flags())) {
      return Console.greet(listener, config, client).info();
    }
  }
}
