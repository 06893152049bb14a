package org.mortisetls.core.internal.handshake;

import java.security.MessageDigest;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;

/** Evidence that the peer's Finished matched the transcript. */
public final class FinishedProof {
  private FinishedProof() {}

  /** Checks {@code message} (RFC 8446 section 4.4.4), and adds it to the transcript. */
  public static FinishedProof check(Handshake handshake, Message message, byte[] expected)
      throws TlsException {
    if (!MessageDigest.isEqual(expected, handshake.accept(message, MessageType.FINISHED).rest())) {
      throw new TlsException(Misbehavior.WRONG_FINISHED);
    }
    handshake.engine().requireMessageBoundary();
    return new FinishedProof();
  }
}
