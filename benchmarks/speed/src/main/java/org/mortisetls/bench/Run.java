package org.mortisetls.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the {@link Plan}, each case in a JVM of its own, and then the rustls program. */
final class Run {
  /** The name of a benchmark's own figure: a rate, or for a single shot a time. */
  static final String SCORE = "score";

  static final String ALLOCATED = "gc.alloc.rate.norm";

  private static final Set<String> KEPT =
      Set.of(
          ALLOCATED,
          "clientMicros",
          "serverMicros",
          "clientBytes",
          "serverBytes",
          "clientHeap",
          "serverHeap",
          "offHeap");
  private static final int SAMPLES = 5;

  private final Path folder;
  private final Pki pki;

  private final int stretch;
  private final Results results = new Results();

  private Run(Path folder, boolean quick) throws IOException, GeneralSecurityException {
    this.folder = folder;
    pki = Pki.issue(folder.resolve("pki"), Pki.LEAVES);

    stretch = quick ? 1 : 4;
  }

  /**
   * Takes the output folder, "quick" or "full", a pattern for "case: subject", and the rustls
   * program.
   */
  public static void main(String[] arguments) throws Exception {
    Run run = new Run(Path.of(arguments[0]), arguments[1].equals("quick"));
    Predicate<String> wanted = Pattern.compile(arguments[2]).asPredicate();
    List<Plan.Case> cases =
        Plan.cases().stream()
            .filter(next -> wanted.test(next.name() + ": " + next.subject()))
            .toList();
    if (cases.isEmpty() && !wanted.test(Plan.RUSTLS)) {
      throw new IllegalArgumentException("no benchmark matches " + arguments[2]);
    }
    if (wanted.test(Plan.RUSTLS)) {
      run.rustls(arguments[3]);
    }
    for (Plan.Case next : cases) {
      run.measure(next);
    }
    Tables.all(run.results).values().forEach(System.out::println);
  }

  private void measure(Plan.Case next) throws RunnerException, IOException {
    for (var fork : new Runner(options(next).build()).runSingle().getBenchmarkResults()) {
      for (IterationResult iteration : fork.getIterationResults()) {
        results.add(next.name(), next.subject(), SCORE, iteration.getPrimaryResult().getScore());
        iteration
            .getSecondaryResults()
            .forEach(
                (metric, result) -> {
                  if (KEPT.contains(metric) && next.threads() == 1) {
                    results.add(next.name(), next.subject(), metric, result.getScore());
                  }
                });
      }
    }
    save();
    System.err.println(
        next.name()
            + ": "
            + next.subject()
            + ": "
            + Tables.withError(results.find(next.name(), next.subject(), SCORE)));
  }

  private ChainedOptionsBuilder options(Plan.Case next) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(next.benchmark().getCanonicalName() + "."))
            .threads(next.threads())
            .forks(1)
            .shouldFailOnError(true)
            .output(folder.resolve("last-case.log").toString())
            .jvmArgsAppend("-D" + Pki.PROPERTY + "=" + pki.folder());
    next.parameters().forEach((name, value) -> options.param(name, value.toString()));
    return switch (next.style()) {
      case PROTOCOL -> timed(options, 7500, 200);
      case LOOP -> timed(options, 1500, 100);
      case COLD -> options.warmupIterations(0).measurementIterations(1).forks(SAMPLES);
      // The optimising compiler's own memory would count as the connections'.
      case MEMORY ->
          options
              .warmupIterations(0)
              .measurementIterations(1)
              .jvmArgsPrepend(
                  "-XX:TieredStopAtLevel=1",
                  "-XX:+UseSerialGC",
                  "-XX:+AlwaysPreTouch",
                  "-XX:MarkSweepAlwaysCompactCount=1");
    };
  }

  private ChainedOptionsBuilder timed(
      ChainedOptionsBuilder options, long warmUpMillis, long sampleMillis) {
    return options
        .addProfiler(GCProfiler.class)
        .warmupIterations(2)
        .warmupTime(TimeValue.milliseconds(warmUpMillis * stretch / 2))
        .measurementIterations(SAMPLES)
        .measurementTime(TimeValue.milliseconds(sampleMillis * stretch));
  }

  private void rustls(String program) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(program, pki.folder().toString(), String.valueOf(150 * stretch))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    new String(process.getInputStream().readAllBytes(), UTF_8).lines().forEach(results::addLine);
    if (process.waitFor() != 0) {
      throw new IOException(program + " failed");
    }
    save();
  }

  private void save() throws IOException {
    results.write(folder.resolve("results.tsv"));
  }
}
