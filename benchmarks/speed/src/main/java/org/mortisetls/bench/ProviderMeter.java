package org.mortisetls.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.Primitive;
import org.mortisetls.api.crypto.SignatureFunction;

/**
 * Counts what one thread allocates inside a provider, so that the rest is known as the engine's.
 */
record ProviderMeter(Object target) implements InvocationHandler {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static long allocated;

  static long allocated() {
    return allocated;
  }

  static CryptoProvider around(CryptoProvider real) {
    CryptoProvider.Builder metered = CryptoProvider.builder("metered");
    real.hashes().forEach(id -> metered.add(wrap(HashFunction.class, real.hash(id).get())));
    real.aeads().forEach(id -> metered.add(wrap(Aead.class, real.aead(id).get())));
    real.groups().forEach(id -> metered.add(wrap(KeyExchange.class, real.keyExchange(id).get())));
    real.signatureSchemes()
        .forEach(id -> metered.add(wrap(SignatureFunction.class, real.signature(id).get())));
    return metered.build().over(real);
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    try {
      Object result = method.invoke(target, arguments);
      Class<?> type = method.getReturnType();
      boolean handle =
          type.isInterface() && type.getPackageName().equals(Primitive.class.getPackageName());
      return handle ? wrap(type, result) : result;
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    } finally {
      allocated += THREADS.getCurrentThreadAllocatedBytes() - before + sizeOf(arguments);
    }
  }

  private static <T> T wrap(Class<T> type, Object target) {
    Class<?>[] types = {type};
    return type.cast(
        Proxy.newProxyInstance(type.getClassLoader(), types, new ProviderMeter(target)));
  }

  /** The proxy made this array and boxed its numbers, which a direct call would not have done. */
  private static long sizeOf(Object @Nullable [] arguments) {
    if (arguments == null) {
      return 0;
    }
    long size = 16 + 8L * ((arguments.length + 1) / 2);
    for (Object argument : arguments) {
      if (argument instanceof Integer number && number > Byte.MAX_VALUE) {
        size += 16;
      }
    }
    return size;
  }
}
