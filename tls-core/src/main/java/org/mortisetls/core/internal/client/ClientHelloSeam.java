package org.mortisetls.core.internal.client;

import java.util.Optional;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ClientAddon;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.schedule.Transcript;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.trust.ServerName;

/**
 * The client's side of the hello seam: which ClientHello is sent, which one the handshake runs on,
 * and how the server confirms that.
 */
public interface ClientHelloSeam extends ClientAddon {
  ClientHelloSeam PLAIN = (handshake, name) -> new Carrier() {};

  Carrier start(Handshake handshake, ServerName name) throws TlsException;

  /** Checks, when a config is built, that the seam can work with it. */
  default void check(Settings settings) {}

  /** How one connection's hello travels. By default it travels as it is. */
  interface Carrier {
    /**
     * Returns a name if the real hello is to travel hidden inside a cover hello for that name. The
     * real hello then offers TLS 1.3 alone. A handshake that runs on the cover authenticates this
     * name, shows no identity, keeps no session, and ends in {@link #coverCompleted()}.
     */
    default Optional<ServerName> coverName() {
      return Optional.empty();
    }

    /** Edits the real hello, the first and the second, before its binders are computed. */
    default ClientHello amend(ClientHello real) {
      return real;
    }

    /** Returns {@code cover} as it is to be sent, carrying {@code real}. */
    default ClientHello conceal(ClientHello real, ClientHello cover) throws TlsException {
      return cover;
    }

    /**
     * Tells whether a ServerHello or HelloRetryRequest answers the real hello.
     *
     * @param transcript the real hello's, up to but without {@code answer}
     */
    default boolean isConfirmedBy(ServerHello answer, Transcript transcript, Suite suite)
        throws TlsException {
      return true;
    }

    /** Returns the seam's extensions that a HelloRetryRequest or EncryptedExtensions may carry. */
    default CodeList answerTypes() {
      return CodeList.EMPTY;
    }

    default void readEncryptedExtensions(Extensions extensions) throws TlsException {}

    /** Returns the failure for a verifier's refusal of the server under the cover's name. */
    default TlsException coverRefused(TlsException refusal) {
      return refusal;
    }

    /** Returns the failure that ends an otherwise good handshake with the cover. */
    default TlsException coverCompleted() {
      throw new IllegalStateException("there is no cover hello");
    }
  }
}
