package org.mortisetls.core.internal.spi;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ServerAddon;

/**
 * The server's side of the hello seam. It may find an inner ClientHello in the one that arrives.
 */
public interface ServerHelloSeam extends ServerAddon {
  /** Starts on one connection. */
  Opener start(Environment environment);

  /** Throws a {@code ConfigException} if the add-on cannot work with the config being built. */
  default void check(Environment environment) {}

  /** Opens one connection's hellos. The methods are in the order in which the engine calls them. */
  interface Opener {
    /** Takes each hello as it is. */
    Opener PLAIN = new Opener() {};

    /** Returns the hello to run on, given the first or the second that arrived. It may pause. */
    default CompletionStage<ClientHello> open(ClientHello received) throws TlsException {
      return completedFuture(received);
    }

    /** Returns what {@code ConnectionInfo.detail} is to show. */
    default Optional<Object> status() {
      return Optional.empty();
    }

    /** Returns the multiple to which protected handshake records are padded. */
    default int paddingBlock() {
      return 1;
    }

    /** Tells whether a HelloRetryRequest may carry a cookie. */
    default boolean allowsCookie() {
      return true;
    }

    /** Returns a TLS 1.3 ServerHello or HelloRetryRequest as it is to be sent. */
    default ServerHello confirm(ServerHello answer, TranscriptSignal signal) {
      return answer;
    }

    /** Returns the add-on's part of EncryptedExtensions. */
    default Extensions encryptedExtensions() {
      return Extensions.NONE;
    }

    /** Forgets all secrets. Any thread may call it, when the handshake ends well or badly. */
    default void wipe() {}
  }
}
