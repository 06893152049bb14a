package org.mortisetls.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Provider;
import java.security.Security;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.jsse.Jsse;
import org.mortisetls.provider.bc.BouncyCastle;
import org.mortisetls.provider.jca.Jca;

/** Starts other JVMs. They log each of Mortise's connections, and can look up only localhost. */
final class Jvm {
  private static final Path ROOT = Path.of(System.getProperty("mortise.root"));

  /** {@code -Dmortise.control} runs the frameworks on SunJSSE, to tell whose fault a failure is. */
  static final boolean CONTROL = Boolean.getBoolean("mortise.control");

  static final Path AGENT_JAR = ROOT.resolve("tls-agent/target/tls-agent.jar");
  static final String AGENT = "-javaagent:" + AGENT_JAR;
  static final Path OLD_BCPROV = ROOT.resolve("conformance/frameworks/target/old-bcprov.jar");
  static final String SUN_JSSE_WARNING = "uses SunJSSE, not Mortise";

  private final Site site;
  private final List<String> options;

  Jvm(Site site) throws IOException {
    this.site = site;
    Path hosts = Files.writeString(site.folder.resolve("hosts"), Loopback.HOST + " localhost\n");
    Path logging =
        Files.writeString(
            site.folder.resolve("logging.properties"),
            """
            handlers = java.util.logging.ConsoleHandler
            java.util.logging.ConsoleHandler.level = FINE
            java.util.logging.SimpleFormatter.format = %3$s: %5$s%n
            org.mortisetls.level = FINE
            """);
    options =
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Djdk.net.hosts.file=" + hosts,
            "-Djava.util.logging.config.file=" + logging);
  }

  ProcessBuilder command(Object... arguments) {
    return Program.command(Program.JAVA, options, List.of(arguments))
        .directory(site.folder.toFile());
  }

  Program start(Object... arguments) throws IOException {
    return Program.start(command(arguments));
  }

  Program startUnderAgent(Object... arguments) throws IOException {
    return start(CONTROL ? List.of() : AGENT, List.of(arguments));
  }

  /** Returns the options that make the site's authority the JVM's only root. */
  List<String> trust() throws Exception {
    return List.of(
        "-Djavax.net.ssl.trustStore=" + site.trustStore(),
        "-Djavax.net.ssl.trustStorePassword=" + new String(Site.PASSWORD));
  }

  /** Returns the option that lists {@code first}, the JDK's providers, and then {@code last}. */
  String providers(String first, String... last) throws IOException {
    List<String> names = new ArrayList<>(List.of(first));
    Stream.of(Security.getProviders()).map(Provider::getName).forEach(names::add);
    names.addAll(List.of(last));
    return security(
        IntStream.range(0, names.size())
            .mapToObj(index -> "security.provider." + (index + 1) + "=" + names.get(index))
            .toList());
  }

  /** Returns the option that adds the lines to {@code java.security}. */
  String security(List<String> lines) throws IOException {
    return "-Djava.security.properties=" + Files.write(site.folder.resolve("java.security"), lines);
  }

  /** Returns the arguments that run the class with all of this module's libraries. */
  static List<String> main(Class<?> program) {
    return List.of("--class-path", System.getProperty("java.class.path"), program.getName());
  }

  /** Joins class paths, files, and the jars or folders that classes come from. */
  static String path(Object... parts) throws URISyntaxException {
    List<String> entries = new ArrayList<>();
    for (Object part : parts) {
      entries.add(
          part instanceof Class<?> member
              ? Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI())
                  .toString()
              : part.toString());
    }
    return String.join(File.pathSeparator, entries);
  }

  /** Returns the path of tls-jsse and provider-bc, with all that they need but for bcprov. */
  static String mortise() throws URISyntaxException {
    return path(
        Jsse.class,
        ClientConfig.class,
        CryptoProvider.class,
        Hpke.class,
        Jca.class,
        BouncyCastle.class);
  }

  /** Waits for the program to succeed, and returns what it printed. */
  static String finish(Program program) {
    try (program) {
      assertEquals(0, program.awaitExit(), program::output);
      return program.output();
    }
  }

  /** Counts the connections that Mortise has logged in the role, which is client or server. */
  static long connections(String role, String output) {
    return Pattern.compile("(?i)" + role + " connected: ").matcher(output).results().count();
  }

  /** Checks that Mortise made at least that many connections in the role, and SunJSSE none. */
  static void assertCarried(int connections, String role, String output) {
    long logged = connections(role, output);
    assertEquals(
        CONTROL ? 0 : connections, CONTROL ? logged : Math.min(logged, connections), output);
    assertFalse(output.contains(SUN_JSSE_WARNING), output);
  }
}
