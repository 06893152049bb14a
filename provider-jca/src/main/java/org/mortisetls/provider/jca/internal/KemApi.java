package org.mortisetls.provider.jca.internal;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.security.GeneralSecurityException;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.SecureRandom;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.key.Secret;

/** Calls {@code javax.crypto.KEM}, which Java 17 as first released lacks, by reflection. */
final class KemApi {
  private final Object kem;
  private final Method newEncapsulator;
  private final Method encapsulate;
  private final Method encapsulation;
  private final Method key;
  private final Method newDecapsulator;
  private final Method decapsulate;

  KemApi(String algorithm, Provider provider) throws GeneralSecurityException {
    try {
      Class<?> api = Class.forName("javax.crypto.KEM");
      newEncapsulator = api.getMethod("newEncapsulator", PublicKey.class, SecureRandom.class);
      encapsulate = newEncapsulator.getReturnType().getMethod("encapsulate");
      encapsulation = encapsulate.getReturnType().getMethod("encapsulation");
      key = encapsulate.getReturnType().getMethod("key");
      newDecapsulator = api.getMethod("newDecapsulator", PrivateKey.class);
      decapsulate = newDecapsulator.getReturnType().getMethod("decapsulate", byte[].class);
      kem =
          call(
              api.getMethod("getInstance", String.class, Provider.class),
              null,
              algorithm,
              provider);
    } catch (ReflectiveOperationException e) {
      throw new NoSuchAlgorithmException("this JDK has no KEM API", e);
    }
  }

  Encapsulation encapsulate(PublicKey publicKey, SecureRandom random)
      throws GeneralSecurityException {
    Object result = call(encapsulate, call(newEncapsulator, kem, publicKey, random));
    return new Encapsulation((byte[]) call(encapsulation, result), secret(call(key, result)));
  }

  Secret decapsulate(PrivateKey privateKey, byte[] ciphertext) throws GeneralSecurityException {
    return secret(call(decapsulate, call(newDecapsulator, kem, privateKey), (Object) ciphertext));
  }

  private static Secret secret(Object key) {
    return Secret.wrap(((SecretKey) key).getEncoded());
  }

  private static Object call(Method method, @Nullable Object target, Object... arguments)
      throws GeneralSecurityException {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw new GeneralSecurityException(e.getCause());
    } catch (IllegalAccessException e) {
      throw new LinkageError(method + " is not public", e);
    }
  }
}
