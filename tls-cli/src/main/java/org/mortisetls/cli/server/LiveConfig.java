package org.mortisetls.cli.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.core.ServerConfig;

/**
 * A config that is built again when one of its files changes. Each part is loaded by itself, so
 * that a damaged key, say, cannot hold back a new CRL.
 */
final class LiveConfig {
  /** The parts that a config is built of. */
  static final class Parts {
    private final List<Watched<?>> all = new ArrayList<>();

    <T> Watched<T> watch(String contents, List<Path> files, Watched.Loader<T> loader)
        throws IOException {
      Watched<T> part = new Watched<>(contents, files, loader);
      all.add(part);
      return part;
    }
  }

  private final Parts parts;
  private final Watched.Loader<ServerConfig> builder;
  private final Terminal terminal;
  private volatile ServerConfig current;

  LiveConfig(Parts parts, Watched.Loader<ServerConfig> builder, Terminal terminal)
      throws IOException {
    this.parts = parts;
    this.builder = builder;
    this.terminal = terminal;
    this.current = builder.load();
  }

  ServerConfig current() {
    return current;
  }

  /** Reports only at the end, so that whoever waits for a line finds every change in effect. */
  void refresh() {
    List<Watched.News> news = new ArrayList<>();
    for (Watched<?> part : parts.all) {
      part.refresh(() -> current = builder.load()).ifPresent(news::add);
    }
    for (Watched.News each : news) {
      if (each.isFailure()) {
        terminal.warn(each.text());
      } else {
        terminal.report(List.of(each.text()));
      }
    }
  }
}
