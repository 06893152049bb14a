package org.mortisetls.provider.jca.internal;

import java.security.PrivateKey;
import java.security.Provider;
import java.security.Security;
import java.util.Arrays;
import java.util.List;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.ProviderFactory;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.jca.OpaqueKeys;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.api.key.SigningKey;

/** Offers the installed providers, after any that {@code mortise.jca.providers} lists. */
public final class JcaFactory implements ProviderFactory, OpaqueKeys {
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
    return algorithms().provider();
  }

  @Override
  public SigningKey signingKey(PrivateKey key, PublicKeyInfo publicKey) throws CryptoException {
    return algorithms().signingKey(key, publicKey);
  }

  private static JcaAlgorithms algorithms() {
    List<Provider> listed =
        Arrays.stream(System.getProperty(PROPERTY, "").split("[,\\s]+"))
            .filter(name -> !name.isEmpty())
            .map(JcaFactory::named)
            .toList();
    return JcaAlgorithms.beforeInstalled(listed);
  }

  /** The JDK's own providers cannot be made from outside, so an installed one is taken as it is. */
  private static Provider named(String name) {
    return Arrays.stream(Security.getProviders())
        .filter(
            installed ->
                installed.getName().equals(name) || installed.getClass().getName().equals(name))
        .findFirst()
        .orElseGet(() -> instantiate(name));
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
