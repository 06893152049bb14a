package org.mortisetls.cli.options;

import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import picocli.CommandLine.Option;

/** The choice of a crypto provider. */
public final class ProviderOption {
  @Option(names = "--provider", paramLabel = "NAME", description = "bc (default), tink or jca.")
  @Nullable CryptoProvider named;

  /** Returns the provider that was named, or else the preferred one. */
  public CryptoProvider get() {
    return named == null ? CryptoProvider.find() : named;
  }
}
