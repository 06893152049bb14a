package org.mortisetls.ech;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.ServerHelloSeam;
import org.mortisetls.core.internal.spi.TranscriptSignal;

/**
 * A split-mode backend, which confirms hellos that another server opened (RFC 9849 section 7.2).
 */
record BackendSeam() implements ServerHelloSeam {
  @Override
  public void check(Environment environment) {
    ClientSeam.requireTls13(environment);
  }

  @Override
  public Opener start(Environment environment) {
    return new Confirmer();
  }

  private static final class Confirmer implements Opener {
    private boolean sawFirstHello;
    private byte @Nullable [] innerRandom;

    @Override
    public CompletionStage<ClientHello> open(ClientHello hello) throws TlsException {
      // Under TLS 1.2 the confirmation would overwrite the downgrade signal.
      boolean inner = InnerHello.isMarked(hello) && hello.offers(ProtocolVersion.TLS_1_3);
      if (!sawFirstHello) {
        sawFirstHello = true;
        innerRandom = inner ? hello.random() : null;
      } else if (inner != (innerRandom != null)) { // section 6.1.5
        throw new TlsException(Misbehavior.CHANGED_AFTER_RETRY, "the ECH extension");
      }
      return completedFuture(hello);
    }

    @Override
    public Optional<Object> status() {
      return Optional.of(innerRandom == null ? EchStatus.NONE : EchStatus.ACCEPTED);
    }

    @Override
    public int paddingBlock() {
      return innerRandom == null ? 1 : InnerHello.FLIGHT_PADDING;
    }

    /** The reason is that of {@link HelloOpener#allowsCookie}. */
    @Override
    public boolean allowsCookie() {
      return innerRandom == null;
    }

    @Override
    public ServerHello confirm(ServerHello answer, TranscriptSignal signal) {
      return innerRandom == null ? answer : Confirmation.add(answer, innerRandom, signal);
    }
  }
}
