package org.mortisetls.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Map;
import java.util.Set;

/** Adds classes to other people's class loaders, whose methods for that are protected. */
final class ClassDefiner {
  private final Method findLoadedClass =
      ClassLoader.class.getDeclaredMethod("findLoadedClass", String.class);
  private final Method defineClass =
      ClassLoader.class.getDeclaredMethod(
          "defineClass", String.class, byte[].class, int.class, int.class);

  /**
   * The agent shares its module with the whole class path, which must not gain access to {@code
   * java.lang}. That package is opened only to a copy of {@link Opener} in a loader of its own.
   */
  ClassDefiner(Instrumentation instrumentation) throws IOException, ReflectiveOperationException {
    URL[] jar = {ClassDefiner.class.getProtectionDomain().getCodeSource().getLocation()};
    try (var isolated = new URLClassLoader(jar, null)) {
      instrumentation.redefineModule(
          ClassLoader.class.getModule(),
          Set.of(),
          Map.of(),
          Map.of("java.lang", Set.of(isolated.getUnnamedModule())),
          Set.of(),
          Map.of());
      Method open =
          isolated
              .loadClass(Opener.class.getName())
              .getDeclaredMethod("open", AccessibleObject.class);
      open.setAccessible(true);
      open.invoke(null, findLoadedClass);
      open.invoke(null, defineClass);
    }
  }

  void defineIfAbsent(ClassLoader loader, String name, byte[] bytes)
      throws ReflectiveOperationException {
    try {
      defineClass.invoke(loader, name, bytes, 0, bytes.length);
    } catch (InvocationTargetException e) {
      // Asking first would leave a race, and a lock around class loading could deadlock.
      if (findLoadedClass.invoke(loader, name) == null) {
        throw e;
      }
    }
  }

  static final class Opener {
    private Opener() {}

    static void open(AccessibleObject method) {
      method.setAccessible(true);
    }
  }
}
