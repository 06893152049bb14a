package org.mortisetls.ech;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.ServerHelloSeam;
import org.mortisetls.core.internal.spi.TranscriptSignal;
import org.mortisetls.hpke.Receiver;

/** Opens one connection's hellos (RFC 9849 section 7.1). */
final class HelloOpener implements ServerHelloSeam.Opener {
  /** What the first hello established, and the second must go on with. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Accepted(OuterExtension extension, Receiver receiver, byte[] innerRandom) {}

  private final ServerSeam seam;

  private final CryptoProvider provider;
  private boolean sawFirstHello;
  private EchStatus status = EchStatus.NONE;
  private @Nullable Accepted accepted;

  private boolean wiped;

  HelloOpener(ServerSeam seam, CryptoProvider provider) {
    this.seam = seam;
    this.provider = provider;
  }

  @Override
  public CompletionStage<ClientHello> open(ClientHello outer) throws TlsException {
    Optional<OuterExtension> extension =
        outer.extensions().parse(OuterExtension.TYPE, OuterExtension::read);
    if (outer.extensions().has(InnerHello.OUTER_EXTENSIONS)) { // section 5.1
      throw new TlsException(
          EchProblem.INVALID_OUTER_EXTENSIONS, "they are listed in the outer hello");
    }
    if (accepted != null) {
      return completedFuture(
          openSecond(
              outer,
              extension.orElseThrow(() -> Extensions.missing(OuterExtension.TYPE)),
              accepted));
    }
    boolean first = !sawFirstHello;
    sawFirstHello = true;
    if (!first || extension.isEmpty()) {
      return completedFuture(outer);
    }
    status = EchStatus.REJECTED;
    List<EchKeys.Candidate> candidates =
        seam.keys().generation().candidates().stream()
            .filter(
                candidate ->
                    seam.trialDecryption() || candidate.config().id() == extension.get().configId())
            .filter(candidate -> candidate.config().suites().contains(extension.get().suite()))
            .toList();
    return tryEach(candidates.iterator(), outer, extension.get());
  }

  /** If no key opens the hello it may be GREASE, so the handshake goes on with the outer one. */
  private CompletionStage<ClientHello> tryEach(
      Iterator<EchKeys.Candidate> candidates, ClientHello outer, OuterExtension extension) {
    while (candidates.hasNext()) {
      EchKeys.Candidate candidate = candidates.next();
      Optional<HpkeSuite> suite = candidate.config().resolve(extension.suite(), provider);
      if (suite.isPresent()) {
        return candidate
            .key()
            .receiver(candidate.config().hpke(suite.get(), provider), extension.enc())
            .thenApply(Optional::of)
            .exceptionallyCompose(HelloOpener::unlessInvalidEnc)
            .thenApply(
                receiver -> receiver.flatMap(context -> openFirst(outer, extension, context)))
            .thenCompose(
                inner ->
                    inner.isPresent()
                        ? completedFuture(inner.get())
                        : tryEach(candidates, outer, extension));
      }
    }
    return completedFuture(outer);
  }

  private static CompletionStage<Optional<Receiver>> unlessInvalidEnc(Throwable failure) {
    return failure.getCause() instanceof CryptoException
        ? completedFuture(Optional.empty())
        : CompletableFuture.failedFuture(failure);
  }

  /** A remote key answers on a thread of its own, perhaps after the connection has failed. */
  private synchronized Optional<ClientHello> openFirst(
      ClientHello outer, OuterExtension extension, Receiver receiver) {
    try {
      ClientHello inner =
          InnerHello.decode(receiver.open(extension.aad(outer), extension.payload()), outer);
      accepted = new Accepted(extension, receiver, inner.random());
      status = EchStatus.ACCEPTED;
      return Optional.of(inner);
    } catch (CryptoException anotherKey) {
      return Optional.empty();
    } catch (TlsException invalid) {
      throw new CompletionException(invalid);
    } finally {
      if (accepted == null || wiped) {
        receiver.wipe();
      }
    }
  }

  synchronized boolean hasOpened() {
    return accepted != null;
  }

  /** Section 7.1.1. */
  private static ClientHello openSecond(ClientHello outer, OuterExtension extension, Accepted first)
      throws TlsException {
    if (!extension.suite().equals(first.extension().suite())
        || extension.configId() != first.extension().configId()
        || extension.enc().length > 0) {
      throw new TlsException(Misbehavior.CHANGED_AFTER_RETRY, "the ECH suite, config id or key");
    }
    try {
      return InnerHello.decode(
          first.receiver().open(extension.aad(outer), extension.payload()), outer);
    } catch (CryptoException e) {
      throw new TlsException(EchProblem.SECOND_HELLO_NOT_AUTHENTIC);
    }
  }

  /**
   * Go's client (1.26) has its second inner hello refer to a cookie that the outer one lacks, which
   * section 5.1 makes us refuse. We keep our state, so we can do without one.
   */
  @Override
  public boolean allowsCookie() {
    return accepted == null;
  }

  @Override
  public Optional<Object> status() {
    return Optional.of(status);
  }

  @Override
  public int paddingBlock() {
    return accepted == null ? 1 : InnerHello.FLIGHT_PADDING;
  }

  @Override
  public ServerHello confirm(ServerHello answer, TranscriptSignal signal) {
    return accepted == null ? answer : Confirmation.add(answer, accepted.innerRandom(), signal);
  }

  @Override
  public Extensions encryptedExtensions() {
    return status == EchStatus.REJECTED
        ? new Extensions.Builder()
            .put(OuterExtension.TYPE, seam.keys().published().encoded())
            .build()
        : Extensions.NONE;
  }

  @Override
  public synchronized void wipe() {
    wiped = true;
    if (accepted != null) {
      accepted.receiver().wipe();
    }
  }
}
