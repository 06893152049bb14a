package org.mortisetls.provider.jca.internal;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Optional;
import org.mortisetls.api.internal.Bytes;
import org.mortisetls.api.key.Secret;

/**
 * SHAKE256 with output of any length. The JCA's digest stops at 64 bytes, so this calls the class
 * behind a provider's digest, by reflection.
 */
@FunctionalInterface
interface Shake256 {
  /** Hashes the concatenation of {@code parts}. */
  default Secret expand(int length, byte[]... parts) {
    byte[] input = Bytes.concat(parts);
    try {
      return Secret.wrap(compute(input, length));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("SHAKE256 failed: " + e, e);
    } finally {
      Arrays.fill(input, (byte) 0);
    }
  }

  byte[] compute(byte[] input, int length) throws ReflectiveOperationException;

  static Optional<Shake256> find(ProviderList providers) {
    return providers.first(
        provider -> {
          try {
            Shake256 found =
                switch (provider.getName()) {
                  case "SUN" -> ofTheJdk();
                  case "BC" -> ofBouncyCastle(provider.getClass().getClassLoader());
                  default -> throw new NoSuchAlgorithmException("no known SHAKE256");
                };
            // These classes are no promise of their owners, so the public digest must agree with
            // them.
            byte[] expected =
                MessageDigest.getInstance(JcaMlKemHpke.SHAKE, provider).digest(new byte[1]);
            if (!Arrays.equals(
                expected,
                Arrays.copyOf(found.compute(new byte[1], 2 * expected.length), expected.length))) {
              throw new NoSuchAlgorithmException("the class does not compute SHAKE256");
            }
            return found;
          } catch (ReflectiveOperationException e) {
            throw new NoSuchAlgorithmException("SHAKE256 is out of reach", e);
          }
        });
  }

  /** This works only if the JVM was told to export the package to us. */
  private static Shake256 ofTheJdk() throws ReflectiveOperationException {
    Class<?> type = Class.forName("sun.security.provider.SHA3$SHAKE256");
    Constructor<?> create = type.getConstructor(int.class);
    Method update = type.getMethod("update", byte[].class, int.class, int.class);
    Method digest = type.getMethod("digest");
    return (input, length) -> {
      Object shake = create.newInstance(length);
      update.invoke(shake, input, 0, input.length);
      return (byte[]) digest.invoke(shake);
    };
  }

  private static Shake256 ofBouncyCastle(ClassLoader loader) throws ReflectiveOperationException {
    Class<?> type = Class.forName("org.bouncycastle.crypto.digests.SHAKEDigest", true, loader);
    Constructor<?> create = type.getConstructor(int.class);
    Method update = type.getMethod("update", byte[].class, int.class, int.class);
    Method finish = type.getMethod("doFinal", byte[].class, int.class, int.class);
    return (input, length) -> {
      Object shake = create.newInstance(256);
      byte[] output = new byte[length];
      update.invoke(shake, input, 0, input.length);
      finish.invoke(shake, output, 0, length);
      return output;
    };
  }
}
