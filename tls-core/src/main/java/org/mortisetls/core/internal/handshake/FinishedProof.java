package org.mortisetls.core.internal.handshake;

import java.security.MessageDigest;
import java.util.function.Supplier;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.MessageType;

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

  /** Waits for the peer's Finished. {@code expected} is asked when it arrives. */
  public static State expect(
      Handshake handshake, Supplier<byte[]> expected, State.Next<FinishedProof> next) {
    return new ExpectFinished(handshake, expected, next);
  }

  private record ExpectFinished(
      Handshake handshake, Supplier<byte[]> expected, State.Next<FinishedProof> next)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      return next.with(check(handshake, message, expected.get()));
    }
  }
}
