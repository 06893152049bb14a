package org.mortisetls.api.crypto;

import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.ConfigException;

/** The providers that are visible to this module's class loader, each built when first wanted. */
final class Discovery {
  private static final List<Entry> ENTRIES =
      ServiceLoader.load(ProviderFactory.class, ProviderFactory.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(
              Comparator.comparingInt(ProviderFactory::priority)
                  .reversed()
                  .thenComparing(ProviderFactory::name))
          .map(Entry::new)
          .toList();

  private Discovery() {}

  static CryptoProvider preferred() {
    String name = System.getProperty("mortise.provider", "");
    return name.isEmpty() ? present().get(0).provider() : named(name);
  }

  static CryptoProvider named(String name) {
    for (Entry entry : present()) {
      if (entry.factory.name().equalsIgnoreCase(name)) {
        return entry.provider();
      }
    }
    String remedy =
        List.of("bc", "tink", "jca").contains(name)
            ? "; add the artifact org.mortisetls:provider-" + name
            : "";
    List<String> names = ENTRIES.stream().map(entry -> entry.factory.name()).toList();
    throw new ConfigException("no crypto provider is named " + name + " among " + names + remedy);
  }

  static List<CryptoProvider> all() {
    return ENTRIES.stream().map(Entry::provider).toList();
  }

  private static List<Entry> present() {
    if (ENTRIES.isEmpty()) {
      throw new ConfigException(
          "no crypto provider was found; add the artifact org.mortisetls:provider-bc"
              + " (or provider-tink, or provider-jca)");
    }
    return ENTRIES;
  }

  private static final class Entry {
    private final ProviderFactory factory;
    private volatile @Nullable CryptoProvider built;

    Entry(ProviderFactory factory) {
      this.factory = factory;
    }

    // A factory may itself look for the provider it builds on, so no lock is shared by two entries.
    CryptoProvider provider() {
      CryptoProvider provider = built;
      return provider != null ? provider : build();
    }

    private synchronized CryptoProvider build() {
      CryptoProvider provider = built;
      if (provider == null) {
        provider = factory.create();
        built = provider;
      }
      return provider;
    }
  }
}
