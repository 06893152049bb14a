package org.mortisetls.structure;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One published module, as built. */
record Product(Path folder, ModuleDescriptor descriptor) {
  static final Path ROOT = Path.of(System.getProperty("mortise.root"));

  /** Returns every top-level folder that holds a module, and the provider kit. */
  static List<Product> all() {
    try (Stream<Path> folders = Files.list(ROOT)) {
      return Stream.concat(folders, Stream.of(ROOT.resolve("conformance/kit")))
          .filter(folder -> Files.exists(folder.resolve("src/main/java/module-info.java")))
          .sorted()
          .map(
              folder ->
                  new Product(
                      folder,
                      ModuleFinder.of(folder.resolve("target/classes"))
                          .findAll()
                          .iterator()
                          .next()
                          .descriptor()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the id in the module's pom, which follows that of its parent. */
  String artifact() {
    try {
      Matcher id =
          Pattern.compile("</parent>\\s*<artifactId>(.*)</artifactId>")
              .matcher(Files.readString(folder.resolve("pom.xml")));
      assertTrue(id.find(), folder::toString);
      return id.group(1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the name without the prefix that all share. */
  String name() {
    return shorten(descriptor.name());
  }

  static String shorten(String name) {
    return name.replace("org.mortisetls.", "");
  }

  Path classes() {
    return folder.resolve("target/classes");
  }

  Path sources() {
    return folder.resolve("src/main/java");
  }

  List<String> publicPackages() {
    return descriptor.exports().stream()
        .filter(export -> !export.isQualified())
        .map(ModuleDescriptor.Exports::source)
        .sorted()
        .toList();
  }

  /** Returns the types that a program outside the module can name. */
  List<Class<?>> exportedTypes() {
    List<String> exported = publicPackages();
    return files(classes().resolve("org"), ".class").stream()
        .map(file -> classes().relativize(file).toString())
        .map(file -> file.replaceAll("\\.class$", "").replaceAll("[/\\\\]", "."))
        .filter(name -> exported.contains(name.substring(0, name.lastIndexOf('.'))))
        .<Class<?>>map(Product::load)
        .filter(Product::isVisible)
        .toList();
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, Product.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new AssertionError("add the module of " + name + " to build-checks/structure", e);
    }
  }

  static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return isVisible(type.getModifiers()) && (outer == null || isVisible(outer));
  }

  static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  static List<Path> files(Path folder, String suffix) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return name();
  }
}
