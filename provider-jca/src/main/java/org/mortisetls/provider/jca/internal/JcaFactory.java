package org.mortisetls.provider.jca.internal;

import java.security.Provider;
import java.util.Arrays;
import java.util.List;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.ProviderFactory;
import org.mortisetls.api.error.ConfigException;

/** Offers the installed providers, after any that {@code mortise.jca.providers} lists. */
public final class JcaFactory implements ProviderFactory {
  private static final String PROPERTY = "mortise.jca.providers";

  @Override
  public String name() {
    return JcaAlgorithms.NAME;
  }

  @Override
  public int priority() {
    return 100;
  }

  @Override
  public CryptoProvider create() {
    List<Provider> listed =
        Arrays.stream(System.getProperty(PROPERTY, "").split("[,\\s]+"))
            .filter(name -> !name.isEmpty())
            .map(JcaFactory::instantiate)
            .toList();
    return JcaAlgorithms.beforeInstalled(listed).provider();
  }

  private static Provider instantiate(String className) {
    try {
      return Class.forName(className).asSubclass(Provider.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw new ConfigException(
          PROPERTY + " lists " + className + ", which does not load as a JCA provider: " + e, e);
    }
  }
}
