package org.mortisetls.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.cli.io.Table;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.cli.options.ProviderJars;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "providers",
    description = "List each provider, what it offers, and which library computes it.")
final class ProvidersCommand implements Callable<Integer> {
  @Mixin ProviderJars jars = new ProviderJars();

  private final Terminal terminal;

  ProvidersCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Table table = new Table("provider", "kind", "algorithm", "computed by");
    List<CryptoProvider> providers = new ArrayList<>(jars.load());
    providers.addAll(CryptoProvider.findAll());
    for (CryptoProvider provider : providers) {
      for (CryptoProvider.Offer offer : provider.offers()) {
        table.add(provider, offer.kind(), offer.algorithm(), offer.library());
      }
    }
    terminal.print(table.toString());
    return 0;
  }
}
