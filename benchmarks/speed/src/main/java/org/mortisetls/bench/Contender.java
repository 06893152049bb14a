package org.mortisetls.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Starts the process of one stack, a {@link Worker} or the rustls program, and gives it work. */
final class Contender implements AutoCloseable {
  static final String CLASS_PATH = System.getProperty("java.class.path");

  private static final List<String> JVM_OPTIONS =
      List.of(
          "-Xms512m",
          "-Xmx512m",
          "--enable-native-access=ALL-UNNAMED",
          "-Dio.netty.leakDetection.level=disabled",
          "-Dio.netty.noUnsafe=false",
          "-Djava.util.logging.config.file=" + System.getProperty("java.util.logging.config.file"));

  private final Stack stack;
  private final Pki pki;
  private final Process process;
  private final Writer requests;
  private final BufferedReader answers;

  Contender(Stack stack, Pki pki) throws IOException {
    this(stack, pki, List.of(), CLASS_PATH);
  }

  Contender(Stack stack, Pki pki, List<String> moreJvmOptions, String classPath)
      throws IOException {
    this.stack = stack;
    this.pki = pki;
    List<String> command = new ArrayList<>();
    if (stack == Stack.RUSTLS) {
      command.add(System.getProperty("mortise.bench.rustls", "rustls-bench"));
    } else {
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(JVM_OPTIONS);
      if (Runtime.version().feature() >= 23) {
        command.add("--sun-misc-unsafe-memory-access=allow"); // Or Netty warns of it.
      }
      if (stack == Stack.MANAGERS) {
        command.add("-Dmortise.provider=bc");
      }
      command.addAll(moreJvmOptions);
      String inFront =
          stack == Stack.UNTRACED
              ? System.getProperty("mortise.bench.untraced") + File.pathSeparator
              : "";
      command.addAll(List.of("-cp", inFront + classPath));
      command.addAll(List.of(Worker.class.getName(), stack.name()));
    }
    command.add(pki.folder().toString());
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    requests = process.outputWriter(UTF_8);
    answers = process.inputReader(UTF_8);
  }

  Map<Metric, Double> turn(Case next, long millis) throws IOException {
    Map<Metric, Double> figures = new EnumMap<>(Metric.class);
    for (String pair : ask("turn " + next.name() + " " + millis).split(" ", -1)) {
      String[] halves = pair.split("=", -1);
      figures.put(Metric.valueOf(halves[0]), Double.parseDouble(halves[1]));
    }
    return figures;
  }

  /** Fails unless the stack does the work that the case names. */
  void check(Case next) throws IOException, GeneralSecurityException {
    String answer = ask("check " + next.name());
    if (next.handshake().isPresent() && !stack.isFloor()) {
      try {
        Flights.parse(answer).require(next.handshake().get(), pki);
      } catch (IllegalStateException e) {
        throw new IOException(stack.label + " does other work than is meant", e);
      }
    }
  }

  long compiledMillis() throws IOException {
    return Long.parseLong(ask("compiled"));
  }

  void profile(Case next, long millis) throws IOException {
    ask("profile " + next.name() + " " + millis);
  }

  /** Waits for the process to end, so that it takes no time from the next. */
  @Override
  public void close() throws IOException {
    requests.close();
    process.onExit().join();
  }

  private String ask(String request) throws IOException {
    requests.write(request + "\n");
    requests.flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException(stack.label + " failed at \"" + request + "\"; its reason is above");
    }
    return answer;
  }
}
