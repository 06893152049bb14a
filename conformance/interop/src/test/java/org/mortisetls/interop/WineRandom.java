package org.mortisetls.interop;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.SecureRandomSpi;

/**
 * Gives a JVM under Wine its randomness straight from the system. The JDK's usual generator first
 * lists the network interfaces, which crashes Wine 8.
 */
public final class WineRandom extends Provider {
  private static final long serialVersionUID = 1L;

  public WineRandom() {
    super("WineRandom", "1", "The system's seeds as random bytes");
    put("SecureRandom.Seeds", Seeds.class.getName());
  }

  /** Asks for seeds alone, so the JDK's generator is never started. */
  public static final class Seeds extends SecureRandomSpi {
    private static final long serialVersionUID = 1L;

    private final SecureRandom system;

    public Seeds() throws NoSuchAlgorithmException {
      system = SecureRandom.getInstance("SHA1PRNG");
    }

    @Override
    protected void engineSetSeed(byte[] seed) {}

    @Override
    protected void engineNextBytes(byte[] bytes) {
      System.arraycopy(engineGenerateSeed(bytes.length), 0, bytes, 0, bytes.length);
    }

    @Override
    protected byte[] engineGenerateSeed(int length) {
      return system.generateSeed(length);
    }
  }
}
