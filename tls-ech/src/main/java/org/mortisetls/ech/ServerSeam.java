package org.mortisetls.ech;

import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.ServerHelloSeam;

/** A client-facing server's keys and policy (RFC 9849 section 7). */
record ServerSeam(EchKeys keys, boolean trialDecryption) implements ServerHelloSeam {

  @Override
  public void check(Environment environment) {
    ClientSeam.requireTls13(environment);
    keys.serveWith(environment.provider());
  }

  @Override
  public Opener start(Environment environment) {
    return new HelloOpener(this, environment.provider());
  }
}
