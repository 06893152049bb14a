package org.mortisetls.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Measures a {@link Plan}. The stacks take short turns, so that whatever slows the machine down
 * slows all of them alike. The lengths below keep the standard plan to about ten minutes.
 */
final class Run implements AutoCloseable {
  private static final int TURN_MILLIS = 100;
  private static final int ROUNDS = 15;

  /** A whole protocol takes this long to reach the optimising compiler, but not a small loop. */
  private static final int PROTOCOL_WARM_UP_MILLIS = 33_000;

  private static final int LOOP_WARM_UP_MILLIS = 6_000;

  /** The compiler has finished once it has worked for under a tenth of such a stretch. */
  private static final int STRETCH_MILLIS = 3_000;

  private static final int MOST_STRETCHES = 20;
  private static final int SOCKET_ROUNDS = 5;
  private static final int FIRST_HANDSHAKE_ROUNDS = 7;
  private static final int FIVE_SECONDS_ROUNDS = 3;
  private static final int FIVE_SECONDS = 5_000;
  private static final int LAST_STRETCH_MILLIS = 500;
  private static final int PROFILE_MILLIS = 9_000;

  /** The optimising compiler's own memory would count as the connections'. */
  private static final List<String> IDLE_OPTIONS =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:+AlwaysPreTouch",
          "-XX:MarkSweepAlwaysCompactCount=1");

  private interface Turn {
    Map<Metric, Double> take(Case next, Stack stack) throws IOException;
  }

  private final Plan plan;
  private final Pki pki;
  private final Results results;
  private final int haste;
  private final List<Case> loops;
  private final Map<Stack, Contender> contenders = new EnumMap<>(Stack.class);
  private final long start = System.nanoTime();

  Run(Plan plan, Pki pki, Results results, boolean quick) {
    this.plan = plan;
    this.pki = pki;
    this.results = results;
    haste = quick ? 3 : 1;
    loops =
        plan.cases().stream()
            .filter(next -> !(next instanceof Scenario) || next == Scenario.TWO_THREADS)
            .toList();
  }

  void measure() throws IOException, GeneralSecurityException {
    warmUp();
    rounds(loops, ROUNDS, (next, stack) -> contender(stack).turn(next, TURN_MILLIS));
    results.spreadPauses();
    check();
    rounds(List.of(Scenario.FIVE_SECONDS), FIVE_SECONDS_ROUNDS, this::afterFiveSeconds);
    rounds(
        List.of(Scenario.FIRST_HANDSHAKE, Scenario.FIRST_WITH_AOT_CACHE),
        FIRST_HANDSHAKE_ROUNDS,
        new FirstHandshakes(pki)::time);
    rounds(List.of(Scenario.IDLE), 1, this::idle);
    // This comes last, as Netty's calls make the compiler redo what it did for the harness's.
    for (Stack stack : plan.stacks(Scenario.SOCKETS)) {
      announce("Warming up the server of " + stack.label);
      warmUp(stack, List.of(Scenario.SOCKETS), LOOP_WARM_UP_MILLIS);
    }
    rounds(
        List.of(Scenario.SOCKETS),
        SOCKET_ROUNDS,
        (next, stack) -> contender(stack).turn(next, 1000));
    announce("Finished");
  }

  void profile() throws IOException, GeneralSecurityException {
    warmUp();
    for (Case next : plan.cases()) {
      for (Stack stack : plan.stacks(next)) {
        if (stack == Stack.RUSTLS || !(loops.contains(next) || next == Scenario.SOCKETS)) {
          announce("There is no profile of " + next.title() + ": " + stack.label);
        } else {
          announce("Profiling " + next.title() + ": " + stack.label);
          contender(stack).profile(next, PROFILE_MILLIS / haste);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (Contender contender : contenders.values()) {
      contender.close();
    }
  }

  /** One stack warms up at a time, which leaves the other core to its compiler. */
  private void warmUp() throws IOException, GeneralSecurityException {
    check();
    for (Stack stack : Stack.values()) {
      List<Case> cases =
          plan.cases().stream()
              .filter(next -> plan.stacks(next).contains(stack))
              .filter(next -> loops.contains(next) || next == Scenario.FIVE_SECONDS)
              .toList();
      if (!cases.isEmpty()) {
        announce("Warming up " + stack.label);
        warmUp(stack, cases, warmUpMillis(stack, cases));
      }
    }
  }

  /** Works for {@code leastMillis} and then, unless in haste, until the compiler has finished. */
  private void warmUp(Stack stack, List<Case> cases, int leastMillis) throws IOException {
    Contender contender = contender(stack);
    work(contender, cases, leastMillis / haste);
    for (int stretch = 0; haste == 1 && stack != Stack.RUSTLS; stretch++) {
      long before = contender.compiledMillis();
      work(contender, cases, STRETCH_MILLIS);
      if (contender.compiledMillis() - before < STRETCH_MILLIS / 10) {
        return;
      } else if (stretch == MOST_STRETCHES) {
        announce("The compiler of " + stack.label + " is still busy");
        return;
      }
    }
  }

  private static void work(Contender contender, List<Case> cases, int millis) throws IOException {
    for (long end = System.nanoTime() + millis * 1_000_000L; System.nanoTime() < end; ) {
      for (Case next : cases) {
        contender.turn(next, next instanceof Traffic ? TURN_MILLIS / 4 : TURN_MILLIS);
      }
    }
  }

  private static int warmUpMillis(Stack stack, List<Case> cases) {
    if (stack == Stack.RUSTLS) {
      return TURN_MILLIS;
    }
    boolean small = stack.isFloor() || Plan.RECORDS.containsAll(cases);
    return small ? LOOP_WARM_UP_MILLIS : PROTOCOL_WARM_UP_MILLIS;
  }

  private void check() throws IOException, GeneralSecurityException {
    announce("Checking the work of each stack");
    for (Case next : loops) {
      for (Stack stack : plan.stacks(next)) {
        contender(stack).check(next);
      }
    }
  }

  private void rounds(List<Case> cases, int count, Turn turn) throws IOException {
    if (Collections.disjoint(cases, plan.cases())) {
      return;
    }
    announce("Measuring " + (cases.size() == 1 ? cases.get(0).title() : cases.size() + " cases"));
    for (int round = 0; round * haste < count; round++) {
      for (Case next : cases) {
        List<Stack> order = new ArrayList<>(plan.stacks(next));
        Collections.rotate(order, round);
        for (Stack stack : order) {
          turn.take(next, stack)
              .forEach((metric, value) -> results.add(next, stack, metric, value));
        }
      }
    }
  }

  /** Compares the last half second of a new JVM's first five with the warm JVM, right after it. */
  private Map<Metric, Double> afterFiveSeconds(Case next, Stack stack) throws IOException {
    double early;
    long launch = System.nanoTime();
    try (Contender fresh = new Contender(stack, pki)) {
      fresh.turn(next, 0);
      long spent = (System.nanoTime() - launch) / 1_000_000;
      fresh.turn(next, FIVE_SECONDS - LAST_STRETCH_MILLIS - spent);
      early = requireNonNull(fresh.turn(next, LAST_STRETCH_MILLIS).get(Metric.RATE));
    }
    double warm = requireNonNull(contender(stack).turn(next, LAST_STRETCH_MILLIS).get(Metric.RATE));
    return Map.of(Metric.RATE, early, Metric.SHARE_OF_FINAL, early / warm);
  }

  private Map<Metric, Double> idle(Case next, Stack stack) throws IOException {
    try (Contender fresh = new Contender(stack, pki, IDLE_OPTIONS, Contender.CLASS_PATH)) {
      return fresh.turn(next, 0);
    }
  }

  private Contender contender(Stack stack) throws IOException {
    Contender contender = contenders.get(stack);
    if (contender == null) {
      contender = new Contender(stack, pki);
      contenders.put(stack, contender);
    }
    return contender;
  }

  private void announce(String step) {
    long seconds = (System.nanoTime() - start) / 1_000_000_000;
    System.err.printf("%d:%02d %s%n", seconds / 60, seconds % 60, step);
  }
}
