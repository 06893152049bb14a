package org.mortisetls.core.testing;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** Makes an implementation that differs from a real one in a single method. */
public final class Intercept {
  /** Stands in for the method. */
  public interface Answer {
    Object to(Object[] arguments) throws Throwable;
  }

  private Intercept() {}

  public static <T> T method(Class<T> type, T real, String name, Answer answer) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              try {
                return method.getName().equals(name)
                    ? answer.to(arguments)
                    : method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
