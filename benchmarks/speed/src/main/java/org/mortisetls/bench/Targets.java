package org.mortisetls.bench;

import static org.mortisetls.bench.Stack.AWSLC;
import static org.mortisetls.bench.Stack.BC;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.mortisetls.bench.Results.Figure;

/** What Mortise aims for, and whether a run reached it. */
final class Targets {
  private final Results results;
  private final List<String> lines = new ArrayList<>();
  private int met;
  private int unmeasured;

  private Targets(Results results) {
    this.results = results;
  }

  /** Returns a line for each target that was measured, and a count of all of them. */
  static String judge(Results results) {
    Targets targets = new Targets(results);
    targets.againstNative(Kind.AFRESH, 0.9, 3);
    targets.againstNative(Kind.RESUMED, 0.95, 1.5);
    targets.againstNative(Kind.FULL, 1.05, 1.5);
    targets.againstNative(Kind.HYBRID, 0.95, 1.5);
    targets.againstNative(Traffic.LARGE_HEAP, 1.15, 1.15);
    targets.againstNative(Traffic.LARGE_DIRECT, 1.15, 1.15);
    targets.againstNative(Traffic.SMALL_HEAP, 1.1, 2);
    targets.againstNative(Traffic.SMALL_DIRECT, 1.1, 2);
    for (Kind kind : Kind.values()) {
      targets.rate(kind, BC, Stack.BC_FLOOR, 0.9);
    }
    for (Kind kind : List.of(Kind.FULL, Kind.RESUMED)) {
      targets.atMost(
          kind.title() + ": bytes that the engine allocates",
          results.find(kind, Stack.ENGINE, Metric.ALLOCATED),
          30_000);
    }
    List.of(AWSLC, BC).forEach(targets::newJvm);
    int measured = targets.lines.size();
    targets.lines.add(
        "Targets: %d met, %d missed, %d not measured"
            .formatted(targets.met, measured - targets.met, targets.unmeasured));
    return String.join("\n", targets.lines);
  }

  private void againstNative(Case measured, double rustls, double tcnative) {
    rate(measured, AWSLC, Stack.RUSTLS, rustls);
    rate(measured, AWSLC, Stack.TCNATIVE, tcnative);
  }

  private void rate(Case measured, Stack ours, Stack theirs, double least) {
    atLeast(
        measured.title() + ": " + ours.label + " / " + theirs.label,
        results.ratio(measured, Metric.RATE, ours, theirs),
        least);
  }

  private void newJvm(Stack stack) {
    atLeast(
        Scenario.FIVE_SECONDS.title() + ": " + stack.label + " / its final rate",
        results.find(Scenario.FIVE_SECONDS, stack, Metric.SHARE_OF_FINAL),
        0.5);
    atMost(
        Scenario.FIRST_HANDSHAKE.title() + ": time of " + stack.label + " / SunJSSE",
        results.ratio(Scenario.FIRST_HANDSHAKE, Metric.MILLIS, stack, Stack.SUNJSSE),
        1);
  }

  private void atLeast(String what, Optional<Figure> result, double least) {
    boolean holds = result.filter(figure -> figure.median() >= least).isPresent();
    add(what, result, "at least " + Tables.number(least), holds);
  }

  private void atMost(String what, Optional<Figure> result, double most) {
    boolean holds = result.filter(figure -> figure.median() <= most).isPresent();
    add(what, result, "at most " + Tables.number(most), holds);
  }

  private void add(String what, Optional<Figure> result, String target, boolean holds) {
    if (result.isEmpty()) {
      unmeasured++;
      return;
    }
    met += holds ? 1 : 0;
    lines.add(
        String.format(
            Locale.ROOT,
            "%-64s %12s  %-15s %s",
            what,
            Tables.withSpread(result),
            target,
            holds ? "met" : "missed"));
  }
}
