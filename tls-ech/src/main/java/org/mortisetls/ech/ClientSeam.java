package org.mortisetls.ech;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.trust.ServerName;

/** Decides for each connection between a real offer, GREASE, and not connecting at all. */
record ClientSeam(EchConfigSource source, boolean greasesUnpublished) implements ClientHelloSeam {
  static void requireTls13(Environment environment) {
    if (environment.suites().isEmpty()) {
      throw new ConfigException("ECH needs TLS 1.3");
    }
  }

  @Override
  public void check(Environment environment) {
    requireTls13(environment);
    if (greasesUnpublished && GreaseOffer.suites(environment.provider()).isEmpty()) {
      throw new ConfigException(
          "GREASE ECH needs HPKE with X25519, which provider " + environment.provider() + " lacks");
    }
  }

  @Override
  public CompletionStage<Offer> start(Environment environment, ServerName name, int port)
      throws TlsException {
    if (!(source instanceof EchConfigLookup lookup)) {
      return completedFuture(offer(environment, name, ask(name), retryConfigs -> {}));
    }
    return lookup
        .lookUp(name, port)
        .handle(
            (published, failure) -> {
              try {
                if (failure != null) {
                  throw lookUpFailed(name, failure);
                }
                return offer(
                    environment,
                    name,
                    published,
                    retryConfigs ->
                        lookup.rejected(
                            name,
                            port,
                            published.orElseThrow(),
                            retryConfigs.filter(
                                list -> list.isUsableWith(environment.provider()))));
              } catch (TlsException e) {
                throw new CompletionException(e);
              }
            });
  }

  private Optional<EchConfigList> ask(ServerName name) throws TlsException {
    try {
      return source.configsFor(name);
    } catch (IOException e) {
      throw lookUpFailed(name, e);
    }
  }

  private static TlsException lookUpFailed(ServerName name, Throwable failure) {
    return new TlsException(
        EchProblem.NO_USABLE_ECH_CONFIG,
        "the look-up for " + name + " failed: " + describe(failure),
        failure);
  }

  /**
   * Returns the message of a look-up's failure, without the wrapper that a stage puts around it.
   */
  static String describe(Throwable failure) {
    boolean wrapped =
        failure instanceof CompletionException || failure instanceof ExecutionException;
    Throwable cause = wrapped ? Objects.requireNonNullElse(failure.getCause(), failure) : failure;
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }

  private Offer offer(
      Environment environment,
      ServerName name,
      Optional<EchConfigList> published,
      Consumer<Optional<EchConfigList>> onRejection)
      throws TlsException {
    if (published.isEmpty() && greasesUnpublished) {
      return new GreaseOffer(environment);
    }
    CryptoProvider provider = environment.provider();
    CryptoException invalidKey = null;
    for (EchConfig config : published.map(EchConfigList::configs).orElse(List.of())) {
      Optional<HpkeSuite> suite = config.usableSuite(provider);
      try {
        if (suite.isPresent()) {
          return new EchOffer(environment, config, suite.get(), onRejection);
        }
      } catch (CryptoException e) {
        invalidKey = e;
      }
    }
    String why =
        published.isEmpty()
            ? "none is known for " + name
            : "each of those for "
                + name
                + " is invalid, or needs what provider "
                + provider
                + " lacks";
    throw new TlsException(EchProblem.NO_USABLE_ECH_CONFIG, why, invalidKey);
  }
}
