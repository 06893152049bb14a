import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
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
    }
    if (Runtime.version().feature() < 22) {
      modules += ",jdk.crypto.ec"; // Later JDKs keep elliptic curves in java.base.
    }
    if (provider.equals("tink")) {
      modulePath = tinkWithDescriptors() + File.pathSeparator + modulePath;
    }
    options.addAll(List.of("--module-path", modulePath, "--add-modules", modules));
    options.addAll(List.of("--launcher", "hello=com.example.hello/com.example.hello.Hello"));
    options.addAll(List.of("--no-header-files", "--no-man-pages"));
    options.addAll(List.of("--output", TARGET.resolve("image-" + provider).toString()));
    run("jlink", options.toArray(String[]::new));
  }

  /** jlink refuses an automatic module, so copies of two jars are given descriptors. */
  private static Path tinkWithDescriptors() throws IOException {
    Path copies = Files.createTempDirectory(TARGET, "modules");
    addDescriptor(copies, "com.google.protobuf", "java.logging", "jdk.unsupported");
    addDescriptor(
        copies, "com.google.crypto.tink", "java.logging", "com.google.protobuf", "com.google.gson");
    return copies;
  }

  /** The copy exports every package, as the automatic module did. */
  private static void addDescriptor(Path copies, String module, String... requires)
      throws IOException {
    ModuleReference automatic = ModuleFinder.of(LIB).find(module).orElseThrow();
    StringBuilder descriptor = new StringBuilder("module " + module + " {");
    for (String needed : requires) {
      descriptor.append(" requires ").append(needed).append(';');
    }
    for (String exported : automatic.descriptor().packages()) {
      descriptor.append(" exports ").append(exported).append(';');
    }
    Path work = Files.createTempDirectory(TARGET, module);
    Path source = Files.writeString(work.resolve("module-info.java"), descriptor.append(" }"));
    Path jar = Path.of(automatic.location().orElseThrow());
    String modulePath = copies + File.pathSeparator + LIB;
    run("javac", "-p", modulePath, "--patch-module", module + "=" + jar, source.toString());
    Path copy = Files.copy(jar, copies.resolve(jar.getFileName()));
    run("jar", "--update", "--file", copy.toString(), "-C", work.toString(), "module-info.class");
  }

  private static void run(String tool, String... options) {
    int status = ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, options);
    if (status != 0) {
      System.exit(status);
    }
  }
}
