package org.mortisetls.structure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every Java block in the manual compiles against the exported API, and every link leads somewhere.
 *
 * <p>A block is the body of a method. A line {@code <!-- given: Type name, ... -->} above it
 * declares its free variables, and {@code <!-- member -->} makes it a member of a class instead.
 */
class DocsTest {
  private static final Pattern BLOCK =
      Pattern.compile("(?:<!-- (member|given: (.*?)) -->\\n)?```java\\n((?s:.*?))```");
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]+)");
  private static final List<String> JDK_PACKAGES =
      List.of(
          "java.io",
          "java.net",
          "java.net.http",
          "java.nio",
          "java.nio.channels",
          "java.nio.charset",
          "java.nio.file",
          "java.security",
          "java.security.cert",
          "java.time",
          "java.util",
          "java.util.concurrent",
          "java.util.function",
          "javax.net.ssl",
          "javax.security.auth.x500",
          "static java.nio.charset.StandardCharsets");

  static Stream<Path> pages() {
    return Stream.concat(
        Stream.of(Product.ROOT.resolve("README.md")),
        Product.files(Product.ROOT.resolve("docs"), ".md").stream());
  }

  @Test
  void everyBlockCompiles(@TempDir Path classes) throws IOException {
    List<JavaFileObject> sources = new ArrayList<>();
    for (Path page : pages().toList()) {
      String name = page.getFileName().toString().replaceAll("\\W", "_");
      BLOCK
          .matcher(Files.readString(page))
          .results()
          .forEach(block -> sources.add(source(name + sources.size(), block)));
    }
    assertTrue(sources.size() > 20);
    assertEquals("", errorsOf(sources, classes));
  }

  @Test
  void aBrokenBlockIsCaught(@TempDir Path classes) {
    MatchResult block =
        BLOCK
            .matcher("```java\nClientConfig.builder().trustEverybody();\n```")
            .results()
            .findFirst()
            .orElseThrow();
    assertTrue(errorsOf(List.of(source("Broken", block)), classes).contains("trustEverybody"));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    assertEquals(
        List.of(),
        LINK.matcher(Files.readString(page))
            .results()
            .map(link -> link.group(1))
            .filter(target -> !Files.exists(page.resolveSibling(target)))
            .toList());
  }

  private static String errorsOf(List<JavaFileObject> sources, Path classes) {
    StringWriter errors = new StringWriter();
    List<String> options =
        List.of(
            "-proc:none", "-d", classes.toString(), "-cp", System.getProperty("java.class.path"));
    return ToolProvider.getSystemJavaCompiler()
            .getTask(errors, null, null, options, null, sources)
            .call()
        ? ""
        : errors.toString();
  }

  private static JavaFileObject source(String name, MatchResult block) {
    String imports =
        Stream.concat(
                JDK_PACKAGES.stream(),
                Product.all().stream().flatMap(product -> product.publicPackages().stream()))
            .map(imported -> "import " + imported + ".*;")
            .collect(Collectors.joining());
    String member =
        "member".equals(block.group(1))
            ? block.group(3)
            : "void run("
                + Objects.toString(block.group(2), "")
                + ") throws Exception {\n"
                + block.group(3)
                + "}";
    return new SimpleJavaFileObject(
        URI.create("docs:///" + name + ".java"), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        // java.security has a long-deprecated class of that name.
        return imports
            + "import org.mortisetls.core.keys.Identity; class "
            + name
            + " {"
            + member
            + "}";
      }
    };
  }
}
