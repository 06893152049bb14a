package org.mortisetls.conformance;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mortisetls.api.crypto.CryptoProvider;

/** A class path of its own, on which Mortise is loaded afresh. */
final class Application extends URLClassLoader {
  private final Predicate<URL> keepsServiceFile;

  Application(Stream<Path> classPath, Predicate<URL> keepsServiceFile) throws IOException {
    super(new URL[0], ClassLoader.getPlatformClassLoader());
    this.keepsServiceFile = keepsServiceFile;
    for (Path entry : classPath.toList()) {
      addURL(entry.toUri().toURL());
    }
  }

  Application(Stream<Path> classPath) throws IOException {
    this(classPath, file -> true);
  }

  /** Returns the class path of the tests. */
  static Stream<Path> classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator)).map(Path::of);
  }

  /** Returns that class path without the jar whose name starts with {@code library}. */
  static Stream<Path> classPathWithout(String library) {
    return classPath().filter(entry -> !entry.getFileName().toString().startsWith(library));
  }

  @Override
  public Enumeration<URL> findResources(String name) throws IOException {
    List<URL> files = new ArrayList<>(Collections.list(super.findResources(name)));
    files.removeIf(keepsServiceFile.negate());
    return Collections.enumeration(files);
  }

  /** Calls a static method of a loader's own {@link CryptoProvider}, and describes the outcome. */
  static String outcome(ClassLoader loader, String method, String... name)
      throws ReflectiveOperationException {
    Class<?>[] types = Stream.of(name).map(String::getClass).toArray(Class<?>[]::new);
    try {
      return loader
          .loadClass(CryptoProvider.class.getName())
          .getMethod(method, types)
          .invoke(null, (Object[]) name)
          .toString();
    } catch (InvocationTargetException e) {
      return e.getCause().getClass().getSimpleName() + ": " + e.getCause().getMessage();
    }
  }
}
