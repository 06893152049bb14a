package org.mortisetls.core.session;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.error.TlsException;

/**
 * Looks up a server's external pre-shared keys, where there are too many to list. Many connections
 * call it at once.
 */
@FunctionalInterface
public interface ExternalPskSource {
  /**
   * Returns the keys that it has for any of {@code identities}, best first. A stage that is not
   * complete on return pauses the handshake.
   *
   * @param identities what the client offers, unauthenticated, with any tickets among them. An
   *     imported key (RFC 9258) appears under its external identity too.
   */
  CompletionStage<List<ExternalPsk>> find(List<byte[]> identities) throws TlsException;
}
