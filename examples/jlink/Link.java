import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/** Links {@code target/image-PROVIDER}. Run {@code java Link.java PROVIDER} after the build. */
@SuppressWarnings("DefaultPackage") // A single-file program.
public final class Link {
  private static final Path TARGET = Path.of("target");
  private static final Path LIB = TARGET.resolve("lib");

  private Link() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 1 || !List.of("bc", "tink", "jca").contains(args[0])) {
      System.err.println("usage: java Link.java bc|tink|jca");
      System.exit(2);
    }
    String provider = args[0];
    String modulePath = TARGET.resolve("hello.jar") + File.pathSeparator + LIB;
    String modules = "com.example.hello,org.mortisetls.provider." + provider;
    List<String> options = new ArrayList<>();
    if (provider.equals("bc")) {
      // Only a JCA provider needs the jar's signature, and Mortise uses the lightweight API.
      options.add("--ignore-signing-information");
    } else if (Runtime.version().feature() < 22) {
      modules += ",jdk.crypto.ec"; // Later JDKs keep elliptic curves in java.base.
    }
    if (provider.equals("tink")) {
      modulePath = tinkWithDescriptor() + File.pathSeparator + modulePath;
    }
    options.addAll(List.of("--module-path", modulePath, "--add-modules", modules));
    options.addAll(List.of("--launcher", "hello=com.example.hello/com.example.hello.Hello"));
    options.addAll(List.of("--no-header-files", "--no-man-pages"));
    options.addAll(List.of("--output", TARGET.resolve("image-" + provider).toString()));
    run("jlink", options.toArray(String[]::new));
  }

  /** jlink refuses an automatic module, so a copy of Tink's jar is given a descriptor. */
  private static Path tinkWithDescriptor() throws IOException {
    Path work = Files.createTempDirectory(TARGET, "tink");
    Path copy = work.resolve("tink.jar");
    try (var jars = Files.newDirectoryStream(LIB, "tink-*.jar")) {
      Files.copy(jars.iterator().next(), copy);
    }
    String descriptor =
        """
        module com.google.crypto.tink {
          exports com.google.crypto.tink;
          exports com.google.crypto.tink.aead.internal;
          exports com.google.crypto.tink.hybrid;
          exports com.google.crypto.tink.hybrid.internal;
          exports com.google.crypto.tink.subtle;
          exports com.google.crypto.tink.util;
        }
        """;
    Path source = Files.writeString(work.resolve("module-info.java"), descriptor);
    run("javac", "--patch-module", "com.google.crypto.tink=" + copy, source.toString());
    run("jar", "--update", "--file", copy.toString(), "-C", work.toString(), "module-info.class");
    return copy;
  }

  private static void run(String tool, String... options) {
    int status = ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, options);
    if (status != 0) {
      System.exit(status);
    }
  }
}
