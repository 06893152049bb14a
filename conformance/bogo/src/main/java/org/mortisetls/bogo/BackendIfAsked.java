package org.mortisetls.bogo;

import java.util.concurrent.CompletionStage;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.ServerHelloSeam;
import org.mortisetls.core.internal.spi.TranscriptSignal;
import org.mortisetls.ech.Ech;

/**
 * Stands in for the flag that the runner lacks. Every BoringSSL server is an ECH backend, and one
 * of ours must opt in, so {@link Ech#backend()} gets the connections that start with an inner
 * hello. BoringSSL does not report those as accepted, so the status is not passed on.
 */
record BackendIfAsked() implements ServerHelloSeam {
  private static final int ENCRYPTED_CLIENT_HELLO = 0xfe0d;
  private static final int INNER = 1;

  @Override
  public Opener start(Environment environment) {
    Opener backend = ((ServerHelloSeam) Ech.backend()).start(environment);
    return new Opener() {
      private Opener chosen = PLAIN;

      @Override
      public CompletionStage<ClientHello> open(ClientHello hello) throws TlsException {
        if (hello
            .extensions()
            .body(ENCRYPTED_CLIENT_HELLO)
            .filter(body -> body.length > 0 && body[0] == INNER)
            .isPresent()) {
          chosen = backend;
        }
        return chosen.open(hello);
      }

      @Override
      public int paddingBlock() {
        return chosen.paddingBlock();
      }

      @Override
      public boolean allowsCookie() {
        return chosen.allowsCookie();
      }

      @Override
      public ServerHello confirm(ServerHello answer, TranscriptSignal signal) {
        return chosen.confirm(answer, signal);
      }
    };
  }
}
