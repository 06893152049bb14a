package org.mortisetls.ech;

import org.mortisetls.api.error.ConfigException;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.server.ServerHelloSeam;

/** A shared-mode server's keys and policy (RFC 9849 section 7). */
record ServerSeam(EchKeys keys, boolean trialDecryption) implements ServerHelloSeam {
  /** A suite that is published but not offered would have its clients rejected again and again. */
  @Override
  public void check(Settings settings) {
    ClientSeam.requireTls13(settings);
    for (EchConfig config : keys.published().configs()) {
      for (EchConfig.SymmetricSuite suite : config.suites()) {
        if (config.resolve(suite, settings.provider()).isEmpty()) {
          throw new ConfigException(
              config
                  + " publishes KEM "
                  + config.kem()
                  + " with "
                  + suite
                  + ", which provider "
                  + settings.provider()
                  + " lacks");
        }
      }
    }
  }

  @Override
  public Opener start(Settings settings) {
    return new HelloOpener(this, settings.provider());
  }
}
