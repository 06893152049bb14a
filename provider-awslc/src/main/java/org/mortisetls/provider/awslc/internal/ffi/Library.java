package org.mortisetls.provider.awslc.internal.ffi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.ConfigException;

/** AWS-LC, found and loaded once for the process. */
public final class Library {
  private static final String PATH_PROPERTY = "mortise.awslc.library";
  private static final String PREFIX_PROPERTY = "mortise.awslc.prefix";
  private static final int OLDEST_JDK = 22;

  /** Other libraries have functions of the same names on other structures, but not this one. */
  private static final String MARK_OF_AWS_LC = "awslc_version_string";

  private static volatile @Nullable Library loaded;

  private final String origin;
  private final String prefix;
  private final Object symbols;

  private Library(Path file, String origin, String prefix) {
    this.origin = origin;
    this.prefix = prefix;
    if (Foreign.addressSize() != Long.BYTES) {
      throw new ConfigException("AWS-LC is called only from a 64-bit JVM");
    }
    try {
      symbols = Foreign.load(file);
    } catch (IllegalCallerException e) {
      Module module = Library.class.getModule();
      throw new ConfigException(
          "native access is denied; start Java with --enable-native-access="
              + (module.isNamed() ? module.getName() : "ALL-UNNAMED"),
          e);
    } catch (IllegalArgumentException e) {
      throw new ConfigException(
          origin
              + " does not load from "
              + file
              + ": it is no shared library for this system, or its folder forbids execution",
          e);
    }
    if (Foreign.find(symbols, prefix + MARK_OF_AWS_LC).isEmpty()) {
      throw new ConfigException(
          "%s is not AWS-LC, as it lacks %s; if its symbols have a prefix, set %s"
              .formatted(origin, prefix + MARK_OF_AWS_LC, PREFIX_PROPERTY));
    }
  }

  /**
   * Loads the library, unless that has been done.
   *
   * @throws ConfigException with the reason why it cannot be loaded
   */
  public static Library get() {
    Library library = loaded;
    return library != null ? library : loadOnce();
  }

  private static synchronized Library loadOnce() {
    Library library = loaded;
    if (library == null) {
      int jdk = Runtime.version().feature();
      if (jdk < OLDEST_JDK) {
        throw new ConfigException("it needs JDK " + OLDEST_JDK + " or later, and this is " + jdk);
      }
      String named = System.getProperty(PATH_PROPERTY, "");
      library = named.isEmpty() ? fromJar() : fromFile(Path.of(named));
      loaded = library;
    }
    return library;
  }

  private static Library fromFile(Path file) {
    String origin = "the library that " + PATH_PROPERTY + " names";
    if (!Files.isRegularFile(file)) {
      throw new ConfigException(origin + ", " + file + ", is not a file");
    }
    return new Library(file, origin, System.getProperty(PREFIX_PROPERTY, ""));
  }

  /** The system loads only files, so the library lies in a private folder for that moment. */
  private static Library fromJar() {
    String platform = platform();
    try (InputStream library = Library.class.getResourceAsStream(platform + "/libcrypto.so");
        InputStream prefix = Library.class.getResourceAsStream(platform + "/prefix.txt")) {
      if (library == null || prefix == null) {
        throw new ConfigException(
            "its jar holds no AWS-LC for %s; depend on provider-awslc with that classifier, or set %s"
                .formatted(platform, PATH_PROPERTY));
      }
      Path folder = Files.createTempDirectory("mortise-awslc");
      Path file = folder.resolve("libcrypto.so");
      try {
        Files.copy(library, file);
        return new Library(
            file, "the AWS-LC in the jar", new String(prefix.readAllBytes(), US_ASCII).strip());
      } finally {
        // On NFS a mapped file lingers under another name, and the library has loaded all the same.
        if (!(file.toFile().delete() && folder.toFile().delete())) {
          folder.toFile().deleteOnExit();
        }
      }
    } catch (IOException e) {
      throw new ConfigException("AWS-LC could not be unpacked into java.io.tmpdir: " + e, e);
    }
  }

  private static String platform() {
    String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).split(" ", 2)[0];
    return system + "-" + System.getProperty("os.arch").replace("amd64", "x86_64");
  }

  /** Returns a function, as the first argument of a handle from {@link Foreign#critical}. */
  public static Object function(String name) {
    Library library = get();
    Optional<?> found = Foreign.find(library.symbols, library.prefix + name);
    if (found.isEmpty()) {
      throw new ConfigException(library.origin + " is too old, as it lacks " + name);
    }
    return found.get();
  }
}
