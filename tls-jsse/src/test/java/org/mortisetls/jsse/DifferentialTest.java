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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
    static Outcome of(Subject subject, int call) {
      Object result;
      try {
        subject.excuse = null;
        result = subject.calls.get(call).action().run();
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
  void theProvidersDifferInTheAcceptedWaysAndNoOthers() throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      compare("engine", seed, EngineSubject::new);
      compare("socket", seed, SocketSubject::new);
      compare("unconnected socket", seed, UnconnectedSubject::new);
    }
    assertEquals("", String.join("\n", unaccepted.values()));
    assertEquals(EnumSet.allOf(Difference.class), seen, "a difference is listed, but not found");
  }

  private void compare(String kind, int seed, Maker maker) throws Exception {
    var random = new Random(seed * 0x9e3779b97f4a7c15L); // Small seeds begin alike.
    Subject.Setup setup = Subject.Setup.from(random);
    Subject jdk = maker.make(Stack.JDK, setup);
    Subject ours = maker.make(Stack.MORTISE, setup);
    List<String> made = new ArrayList<>();
    int conversation = random.nextInt(CALLS_PER_SEED / 2);
    for (int step = 0; step < CALLS_PER_SEED; step++) {
      // Most states lie beyond a handshake, which chance alone would seldom complete.
      int call = step == conversation ? jdk.indexOf("converse") : random.nextInt(jdk.calls.size());
      String name = jdk.calls.get(call).name();
      made.add(name);
      Outcome expected = Outcome.of(jdk, call);
      Outcome actual = Outcome.of(ours, call);
      if (actual.standsFor(expected)) {
        if (jdk.excuse == Difference.RENEGOTIATION
            || jdk.excuse == Difference.INCOMPLETE_HANDSHAKE) {
          return; // The two have parted, though it does not show yet.
        }
      } else if (jdk.excuse == null) {
        String report =
            "%s seed %d, %s: %s%n  SunJSSE: %s%n  Mortise: %s"
                .formatted(kind, seed, setup, made, expected, actual);
        unaccepted.merge(kind + name, report, (a, b) -> a.length() <= b.length() ? a : b);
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
    String manual = Files.readString(Path.of(System.getProperty("mortise.root"), "docs/jsse.md"));
    String table =
        manual
            .substring(manual.indexOf("## Differences from SunJSSE"))
            .lines()
            .dropWhile(line -> !line.startsWith("|---"))
            .skip(1)
            .takeWhile(line -> line.startsWith("|"))
            .collect(joining("\n"));
    assertEquals(
        Stream.of(Difference.values())
            .map(row -> "| " + row.subject + " | " + row.description + " |")
            .collect(joining("\n")),
        table);
  }
}
