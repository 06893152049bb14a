package org.mortisetls.ech;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.hpke.HpkeSuite;
import org.mortisetls.core.internal.client.ClientHelloSeam;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.trust.ServerName;

/** Decides for each connection between a real offer, GREASE, and not connecting at all. */
record ClientSeam(EchConfigSource source, boolean greasesUnpublished) implements ClientHelloSeam {
  static void requireTls13(Settings settings) {
    if (!settings.speaks(ProtocolVersion.TLS_1_3)) {
      throw new ConfigException("ECH needs TLS 1.3");
    }
  }

  @Override
  public void check(Settings settings) {
    requireTls13(settings);
    if (greasesUnpublished && GreaseCarrier.suites(settings.provider()).isEmpty()) {
      throw new ConfigException(
          "GREASE ECH needs HPKE with X25519, which provider " + settings.provider() + " lacks");
    }
  }

  @Override
  public Carrier start(Handshake handshake, ServerName name) throws TlsException {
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
      return new GreaseCarrier(handshake);
    }
    CryptoProvider provider = handshake.settings().provider();
    CryptoException invalidKey = null;
    for (EchConfig config : published.map(EchConfigList::configs).orElse(List.of())) {
      Optional<HpkeSuite> suite = config.usableSuite(provider);
      try {
        if (suite.isPresent()) {
          return new ConcealingCarrier(handshake, config, suite.get());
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
