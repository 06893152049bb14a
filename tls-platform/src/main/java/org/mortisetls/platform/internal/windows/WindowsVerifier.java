package org.mortisetls.platform.internal.windows;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.ChainVerifier;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.core.trust.UnknownStatus;

/**
 * Trusts a peer if Windows does, and the path that Windows built also meets the rules of {@link
 * ChainVerifier}. Windows alone would take a common name for a host, a key of 1,024 bits, or a
 * must-staple certificate without its staple.
 */
public final class WindowsVerifier implements PeerVerifier {
  /** Windows does not say when its lists will change, so a session must not outlast them long. */
  private static final Duration LONGEST_VERDICT = Duration.ofHours(1);

  private static final int MOST_THREADS = 32;
  private static final Executor SHARED_THREADS = newPool();

  private final ChainEngine engine;
  private final @Nullable TrustRoots extraRoots;
  private final UnknownStatus unknownStatus;
  private final Executor executor;

  public WindowsVerifier(
      ChainEngine engine,
      @Nullable TrustRoots extraRoots,
      UnknownStatus unknownStatus,
      @Nullable Executor executor) {
    this.engine = engine;
    this.extraRoots = extraRoots;
    this.unknownStatus = unknownStatus;
    this.executor = executor == null ? SHARED_THREADS : executor;
  }

  private static Executor newPool() {
    var pool =
        new ThreadPoolExecutor(
            MOST_THREADS,
            MOST_THREADS,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread thread = new Thread(task, "mortise-windows-verifier");
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  @Override
  public CompletionStage<List<X509Certificate>> verify(PeerClaim claim) throws TlsException {
    if (claim.credential().type() != CertificateType.X509) {
      throw new TlsException(
          CertificateProblem.WRONG_CERTIFICATE_TYPE, "wanted a certificate, found a raw key");
    }
    return CompletableFuture.completedFuture(claim).thenComposeAsync(this::judge, executor);
  }

  private CompletionStage<List<X509Certificate>> judge(PeerClaim claim) {
    try {
      ChainEngine.Verdict verdict = engine.judge(claim, List.of());
      boolean underExtraRoots = false;
      if (extraRoots != null && Objections.lacksOnlyARoot(verdict)) {
        verdict = engine.judge(claim, extraRoots.certificates());
        underExtraRoots = true;
      }
      Objections.raise(verdict, claim, unknownStatus);
      // Windows does not tell until when a status holds, so one that was required is not reused.
      claim.limitVerdict(
          unknownStatus == UnknownStatus.ACCEPT ? claim.now().plus(LONGEST_VERDICT) : claim.now());
      List<X509Certificate> path =
          verdict.path().stream().map(ChainEngine.Element::certificate).toList();
      return applyOwnRules(claim, path, underExtraRoots);
    } catch (TlsException refusal) {
      return CompletableFuture.failedFuture(refusal);
    }
  }

  private CompletionStage<List<X509Certificate>> applyOwnRules(
      PeerClaim claim, List<X509Certificate> path, boolean underExtraRoots) throws TlsException {
    // The path may hold intermediates that Windows knew or fetched, and that the peer did not send.
    Credential chain = Credential.ofChain(path);
    Credential stapled =
        claim.credential().ocspResponse().map(chain::withOcspResponse).orElse(chain);
    ServerName name = claim.serverName().orElse(null);
    PeerClaim onPath =
        name == null
            ? PeerClaim.ofClient(stapled, claim.keyUse(), claim.now(), claim.provider())
            : PeerClaim.ofServer(name, stapled, claim.keyUse(), claim.now(), claim.provider());
    return ChainVerifier.of(rootsFor(path.get(path.size() - 1), underExtraRoots))
        .verify(onPath)
        .thenApply(
            verified -> {
              onPath.verdictExpiry().ifPresent(claim::limitVerdict);
              return verified;
            });
  }

  /**
   * The extra roots may be limited to a purpose or reject some CA, of which Windows knows nothing.
   */
  private TrustRoots rootsFor(X509Certificate anchor, boolean underExtraRoots) {
    TrustRoots alone = TrustRoots.of(List.of(anchor));
    if (extraRoots == null) {
      return alone;
    }
    return underExtraRoots ? extraRoots : alone.plus(extraRoots);
  }
}
