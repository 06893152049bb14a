package org.mortisetls.jsse;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Makes the same seeded sequences of calls on SunJSSE and on Mortise, and compares each outcome and
 * the state that it leaves. {@code -Ddifferential.seeds=N} runs more of them.
 */
class DifferentialTest {
  private static final int SEEDS = Integer.getInteger("differential.seeds", 100);
  private static final int CALLS_PER_SEED = 16;

  private interface Maker {
    Subject make(Stack stack, Subject.Setup setup) throws Exception;
  }

  private record Outcome(Object result, List<Object> state) {
    static Outcome of(Subject subject, String call) {
      Object result;
      try {
        subject.excuse = null;
        result = subject.action(call).run();
      } catch (Exception e) {
        result = e;
      }
      return new Outcome(result, subject.state());
    }

    /** A handler that was written for SunJSSE's exception must catch ours. */
    boolean standsFor(Outcome jdk) {
      return state.equals(jdk.state)
          && (jdk.result instanceof Exception thrown
              ? thrown.getClass().isInstance(result)
              : Objects.equals(result, jdk.result));
    }
  }

  private final Set<Difference> seen = EnumSet.noneOf(Difference.class);

  /** The shortest sequence that ends in each call. */
  private final Map<String, String> unaccepted = new TreeMap<>();

  @Test
  @Tag("slow")
  void theProvidersDifferInNoOtherWayThanTheAcceptedOnes() throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      compareAtRandom("engine", seed, EngineSubject::new);
      compareAtRandom("socket", seed, SocketSubject::new);
      compareAtRandom("unconnected socket", seed, UnconnectedSubject::new);
    }
    assertEquals("", String.join("\n", unaccepted.values()));
  }

  @ParameterizedTest
  @EnumSource
  void eachAcceptedDifferenceIsReal(Difference difference) throws Exception {
    List<String> calls =
        switch (difference) {
          case ALGORITHMS -> List.of("has obsolete suites");
          case RENEGOTIATION -> List.of("converse", "beginHandshake");
          case FINISHED_ONCE -> List.of("converse", "how often it finished");
          case EARLY_CLOSE -> List.of("wrap nothing", "closeInbound", "wrap nothing");
          case UNPROVEN_PEER -> List.of("the peer closes", "startHandshake");
          case TRUNCATED_RECORD -> List.of("converse", "the stream ends inside a record", "read");
          case SESSION_END ->
              List.of("converse", "init again", "start over", "converse", "verifications");
          case SESSION_IDS -> List.of("converse", "the two ends have one id");
        };
    String version = difference == Difference.FINISHED_ONCE ? "TLSv1.3" : "TLSv1.2";
    compare(
        difference.name(),
        new Subject.Setup(true, version, Pki.HOST, true),
        difference == Difference.TRUNCATED_RECORD || difference == Difference.UNPROVEN_PEER
            ? SocketSubject::new
            : EngineSubject::new,
        any -> calls);
    assertEquals(Map.of(), unaccepted);
    assertEquals(Set.of(difference), seen);
  }

  private void compareAtRandom(String kind, int seed, Maker maker) throws Exception {
    var random = new Random(seed * 0x9e3779b97f4a7c15L); // Small seeds begin alike.
    compare(
        kind + " of seed " + seed,
        Subject.Setup.from(random),
        maker,
        subject -> {
          List<String> calls = new ArrayList<>();
          while (calls.size() < CALLS_PER_SEED) {
            calls.add(subject.calls.get(random.nextInt(subject.calls.size())).name());
          }
          // Most states lie beyond a handshake, which chance alone would seldom complete.
          calls.set(random.nextInt(CALLS_PER_SEED / 2), "converse");
          return calls;
        });
  }

  private void compare(
      String label, Subject.Setup setup, Maker maker, Function<Subject, List<String>> script)
      throws Exception {
    Subject jdk = maker.make(Stack.JDK, setup);
    Subject ours = maker.make(Stack.MORTISE, setup);
    List<String> made = new ArrayList<>();
    for (String name : script.apply(jdk)) {
      made.add(name);
      Outcome expected = Outcome.of(jdk, name);
      Outcome actual = Outcome.of(ours, name);
      if (actual.standsFor(expected)) {
        if (jdk.excuse == Difference.RENEGOTIATION) {
          return; // The two have parted, though it does not show yet.
        }
      } else if (jdk.excuse == null) {
        String report =
            "%s, %s: %s%n  SunJSSE: %s%n  Mortise: %s"
                .formatted(label, setup, made, expected, actual);
        unaccepted.merge(name, report, (a, b) -> a.length() <= b.length() ? a : b);
        return;
      } else {
        seen.add(jdk.excuse);
        if (!actual.state().equals(expected.state())
            || actual.result() instanceof Exception
            || jdk.excuse == Difference.RENEGOTIATION) {
          return;
        }
      }
    }
  }

  @Test
  void theManualListsTheSameDifferences() throws Exception {
    String manual =
        Files.readString(
            Path.of(System.getProperty("mortise.root"), "docs/moving-from-sunjsse.md"));
    String table =
        manual
            .substring(manual.indexOf("## What differs"))
            .lines()
            .dropWhile(line -> !line.startsWith("|---"))
            .skip(1)
            .takeWhile(line -> line.startsWith("|"))
            .collect(joining("\n"));
    assertEquals(
        Stream.of(Difference.values())
            .map(row -> "| " + row.description + " | " + row.reason + " |")
            .collect(joining("\n")),
        table);
  }
}
