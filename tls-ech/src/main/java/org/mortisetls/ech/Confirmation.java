package org.mortisetls.ech;

import java.security.MessageDigest;
import java.util.Optional;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.TranscriptSignal;

/** The signal by which a server says that it runs on the inner hello (RFC 9849 section 7.2). */
final class Confirmation {
  static final int LENGTH = 8;

  private Confirmation() {}

  /** Returns {@code answer} with the signal in it. */
  static ServerHello add(ServerHello answer, byte[] innerRandom, TranscriptSignal signal) {
    return with(answer, compute(answer, innerRandom, signal));
  }

  static boolean isIn(ServerHello answer, byte[] innerRandom, TranscriptSignal signal)
      throws TlsException {
    Optional<byte[]> shown =
        answer.isRetryRequest() ? inRetryRequest(answer) : Optional.of(answer.randomTail());
    return shown.isPresent()
        && MessageDigest.isEqual(shown.get(), compute(answer, innerRandom, signal));
  }

  static Optional<byte[]> inRetryRequest(ServerHello request) throws TlsException {
    return request.extensions().parse(OuterExtension.TYPE, in -> in.bytes(LENGTH));
  }

  /** Parsing is strict and keeps order, so a parsed answer encodes to the bytes that arrived. */
  private static byte[] compute(ServerHello answer, byte[] innerRandom, TranscriptSignal signal) {
    String label =
        answer.isRetryRequest() ? "hrr ech accept confirmation" : "ech accept confirmation";
    return signal.derive(
        Secret.copyOf(innerRandom), label, with(answer, new byte[LENGTH]).message(), LENGTH);
  }

  private static ServerHello with(ServerHello answer, byte[] signal) {
    return answer.isRetryRequest()
        ? answer.withExtensions(
            answer.extensions().toBuilder().put(OuterExtension.TYPE, signal).build())
        : answer.withRandomTail(signal);
  }
}
