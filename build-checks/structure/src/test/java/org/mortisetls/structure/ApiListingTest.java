package org.mortisetls.structure;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A row holds the members of an interface {@code A} as released, and as changed. */
class ApiListingTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          class T { public void m() {} } | class T {} | lost A$T: public void m()
          interface T {} | interface T { void m(); } | new A$T: must implement m()
          interface T {} | interface T extends Runnable {} | new A$T: must implement run()
          interface T { default void m() {} } | interface T { void m(); } \
          | new A$T: must implement m()
          abstract class T {} | abstract class T { protected abstract void m(); } \
          | new A$T: must implement m()
          class T {} | final class T {} | lost A$T: is open to subtypes
          class T {} | abstract class T {} | lost A$T: is class
          class T {} | class T { public T(int i) {} } | lost A$T: public new()
          class T implements Cloneable {} | class T {} | lost A$T: extends Cloneable
          class T { public int f; } | class T { public final int f = 0; } | lost A$T: public int f
          class T { public void m() {} } | class T { protected void m() {} } \
          | lost A$T: public void m()
          class T { public void m() {} } | class T { public void m() throws Exception {} } \
          | lost A$T: public void m()
          interface T { Class<Byte> m(); } | interface T { Class<Long> m(); } \
          | lost A$T: public Class<Byte> m()
          interface T { void m(int... i); } | interface T { void m(int[] i); } \
          | lost A$T: public void m(int[]) varargs
          interface T<V> {} | interface T<V extends Number> {} \
          | lost A$T: is interface <V extends Object>
          record T() {} | record T(int i) { public T() { this(0); } } | lost A$T: is record()
          enum Fault { X } | enum Fault { X, Y } | new A$Fault: must expect Y
          sealed interface T {} record X() implements T {} \
          | sealed interface T {} record X() implements T {} record Y() implements T {} \
          | new A$T: must expect A$Y
          """)
  void aBreakingChangeIsNamed(String released, String changed, String breach) throws Exception {
    assertEquals(List.of(breach), listing(changed).breaches(listing(released)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          class T { void hidden() {} } | class T { public void added() {} }
          interface T {} | interface T { default void m() {} } interface Added { void m(); }
          interface T { void m(); } | interface T { default void m() {} }
          interface T { void m(); } | interface T extends Above {} interface Above { void m(); }
          abstract class T { T() {} } | abstract class T { T() {} public abstract void m(); }
          class T { public String toString() { return null; } } | class T {}
          enum T { X } | enum T { X, Y }
          """)
  void aCompatibleChangePasses(String released, String changed) throws Exception {
    assertEquals(List.of(), listing(changed).breaches(listing(released)));
  }

  private ApiListing listing(String members) throws Exception {
    Path classes = Files.createTempDirectory(folder, "");
    Path source =
        Files.writeString(classes.resolve("A.java"), "public interface A {" + members + "}");
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    String[] options = {"-proc:none", "-cp", classes.toString(), source.toString()};
    assertEquals(0, javac.run(System.out, System.err, options));
    try (var loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      return ApiListing.ofTypes(List.of(loader.loadClass("A").getClasses()));
    }
  }
}
