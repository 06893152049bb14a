package org.mortisetls.api.crypto;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.ConfigException;

/** The providers that are visible to one class loader, each built when first wanted. */
final class Discovery {
  /** A provider of Mortise's own, whose name and rank are known even if it does not load. */
  private record Known(String name, int priority, boolean optional, String factoryClass) {}

  private static final List<Known> KNOWN =
      List.of(
          new Known("awslc", 400, true, "org.mortisetls.provider.awslc.internal.AwsLcFactory"),
          new Known("bc", 300, false, "org.mortisetls.provider.bc.internal.BcFactory"),
          new Known("tink", 200, false, "org.mortisetls.provider.tink.internal.TinkFactory"),
          new Known("jca", 100, false, "org.mortisetls.provider.jca.internal.JcaFactory"));

  /** A {@link ServiceLoader} does not promise to get past an error. */
  private static final int MOST_FAILURES = 100;

  static final Discovery INSTALLED =
      new Discovery(
          ProviderFactory.class.getClassLoader(),
          warning -> System.getLogger("org.mortisetls").log(System.Logger.Level.WARNING, warning));

  private final List<Entry> entries = new ArrayList<>();
  private final List<Throwable> loadFailures = new ArrayList<>();
  private final Consumer<String> warnings;
  private final AtomicBoolean warned = new AtomicBoolean();

  /** The first entry that has not given way, so that each is tried and reported once. */
  private final AtomicInteger first = new AtomicInteger();

  Discovery(@Nullable ClassLoader loader, Consumer<String> warnings) {
    this.warnings = warnings;
    Set<String> loaded = addDeclared(loader);
    for (Known known : KNOWN) {
      if (!loaded.contains(known.factoryClass)) {
        addIfPresent(known, loader);
      }
    }
    Collections.sort(entries);
  }

  /** Adds the factories that are declared as services, and returns the names of their classes. */
  private Set<String> addDeclared(@Nullable ClassLoader loader) {
    Set<String> loaded = new HashSet<>();
    Iterator<ProviderFactory> factories =
        ServiceLoader.load(ProviderFactory.class, loader).iterator();
    while (loadFailures.size() < MOST_FAILURES) {
      try {
        if (!factories.hasNext()) {
          break;
        }
        ProviderFactory factory = factories.next();
        entries.add(describe(factory));
        loaded.add(factory.getClass().getName());
      } catch (ServiceConfigurationError | LinkageError broken) {
        loadFailures.add(broken);
      }
    }
    return loaded;
  }

  private static Entry describe(ProviderFactory factory) {
    try {
      return new Entry(
          requireNonNull(factory.name(), "its name"),
          factory.priority(),
          factory.isOptional(),
          factory::create);
    } catch (RuntimeException e) {
      throw new ServiceConfigurationError(
          factory.getClass().getName() + " gives no name and priority", e);
    }
  }

  /**
   * A shaded jar often keeps only one of the providers' service files, and a factory may be present
   * but broken. Either way a weaker provider must not take the place of this one.
   */
  private void addIfPresent(Known known, @Nullable ClassLoader loader) {
    try {
      Class.forName(known.factoryClass, false, loader);
    } catch (ClassNotFoundException absent) {
      return;
    } catch (LinkageError broken) {
      // Whoever wants the provider meets this error again.
    }
    entries.add(
        new Entry(
            known.name, known.priority, known.optional, () -> instantiate(known, loader).create()));
  }

  private static ProviderFactory instantiate(Known known, @Nullable ClassLoader loader) {
    try {
      return Class.forName(known.factoryClass, true, loader)
          .asSubclass(ProviderFactory.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new ConfigException(known.factoryClass + " does not load: " + reason(e), e);
    }
  }

  CryptoProvider preferred() {
    String name = System.getProperty("mortise.provider", "");
    if (!name.isEmpty()) {
      return named(name);
    }
    if (entries.isEmpty()) {
      throw notFound(
          "no crypto provider was found; add the artifact org.mortisetls:provider-bc"
              + " (or provider-tink, or provider-jca). In a linked runtime, name its module in jlink's --add-modules");
    }
    warnOfLoadFailures();
    while (true) {
      int at = first.get();
      Entry entry = entries.get(at);
      try {
        return entry.provider();
      } catch (ConfigException unusable) {
        if (at == entries.size() - 1) {
          throw unusable;
        }
        String next = entries.get(at + 1).name;
        if (!entry.optional) {
          // The next provider may lack post-quantum groups, so only the user may choose it.
          throw new ConfigException(
              unusable.getMessage()
                  + "; or choose another provider, as with -Dmortise.provider="
                  + next,
              unusable);
        }
        if (first.compareAndSet(at, at + 1)) {
          warnings.accept(unusable.getMessage() + "; " + next + " serves instead");
        }
      }
    }
  }

  CryptoProvider named(String name) {
    for (Entry entry : entries) {
      if (entry.name.equalsIgnoreCase(name)) {
        warnOfLoadFailures();
        return entry.provider();
      }
    }
    String remedy =
        KNOWN.stream().anyMatch(known -> known.name.equals(name))
            ? "; add the artifact org.mortisetls:provider-" + name
            : "";
    List<String> names = entries.stream().map(entry -> entry.name).toList();
    throw notFound("no crypto provider is named " + name + " among " + names + remedy);
  }

  List<CryptoProvider> all() {
    warnOfLoadFailures();
    List<CryptoProvider> usable = new ArrayList<>();
    for (Entry entry : entries) {
      try {
        usable.add(entry.provider());
      } catch (ConfigException unusable) {
        warnings.accept(requireNonNull(unusable.getMessage()));
      }
    }
    return List.copyOf(usable);
  }

  /** A factory that did not load has no name, and may be the one that was wanted. */
  private ConfigException notFound(String problem) {
    StringBuilder message = new StringBuilder(problem);
    loadFailures.forEach(failure -> message.append("; ").append(didNotLoad(failure)));
    ConfigException error = new ConfigException(message.toString());
    loadFailures.forEach(error::addSuppressed);
    return error;
  }

  private void warnOfLoadFailures() {
    if (!loadFailures.isEmpty() && !warned.getAndSet(true)) {
      loadFailures.forEach(failure -> warnings.accept(didNotLoad(failure)));
    }
  }

  private static String didNotLoad(Throwable failure) {
    return "a crypto provider's factory did not load: " + reason(failure);
  }

  /** The JDK's wrappers name the class, and leave what went wrong to their cause. */
  private static String reason(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null ? failure.toString() : failure + " (" + cause + ")";
  }

  /** Entries sort by priority, the highest first, and then by name. */
  private static final class Entry implements Comparable<Entry> {
    private final String name;
    private final int priority;
    private final boolean optional;
    private final Supplier<CryptoProvider> create;
    private volatile @Nullable CryptoProvider built;

    Entry(String name, int priority, boolean optional, Supplier<CryptoProvider> create) {
      this.optional = optional;
      this.name = name;
      this.priority = priority;
      this.create = create;
    }

    @Override
    public int compareTo(Entry other) {
      int byPriority = Integer.compare(other.priority, priority);
      return byPriority != 0 ? byPriority : name.compareTo(other.name);
    }

    // A factory may itself look for the provider it builds on, so no lock is shared by two entries.
    CryptoProvider provider() {
      CryptoProvider provider = built;
      return provider != null ? provider : build();
    }

    private synchronized CryptoProvider build() {
      CryptoProvider provider = built;
      if (provider == null) {
        try {
          provider = requireNonNull(create.get(), "its factory returned null");
        } catch (RuntimeException | LinkageError | ServiceConfigurationError e) {
          String why = e instanceof ConfigException ? e.getMessage() : reason(e);
          throw new ConfigException("the crypto provider " + name + " cannot be used: " + why, e);
        }
        built = provider;
      }
      return provider;
    }
  }
}
