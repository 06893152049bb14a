package org.mortisetls.ech;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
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
    return completedFuture(offer(environment, name));
  }

  private Offer offer(Environment environment, ServerName name) throws TlsException {
    Optional<EchConfigList> published;
    try {
      published = source.configsFor(name);
    } catch (IOException e) {
      throw new TlsException(
          EchProblem.NO_USABLE_ECH_CONFIG,
          "the look-up for " + name + " failed: " + e.getMessage(),
          e);
    }
    if (published.isEmpty() && greasesUnpublished) {
      return new GreaseOffer(environment);
    }
    CryptoProvider provider = environment.provider();
    CryptoException invalidKey = null;
    for (EchConfig config : published.map(EchConfigList::configs).orElse(List.of())) {
      Optional<HpkeSuite> suite = config.usableSuite(provider);
      try {
        if (suite.isPresent()) {
          return new EchOffer(environment, config, suite.get());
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
