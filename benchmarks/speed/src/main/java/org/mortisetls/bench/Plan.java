package org.mortisetls.bench;

import static org.mortisetls.bench.Stack.AWSLC;
import static org.mortisetls.bench.Stack.AWSLC_FLOOR;
import static org.mortisetls.bench.Stack.BC;
import static org.mortisetls.bench.Stack.BCJSSE;
import static org.mortisetls.bench.Stack.BC_FLOOR;
import static org.mortisetls.bench.Stack.CONSCRYPT;
import static org.mortisetls.bench.Stack.ENGINE;
import static org.mortisetls.bench.Stack.JCA;
import static org.mortisetls.bench.Stack.MANAGERS;
import static org.mortisetls.bench.Stack.NO_CIPHER;
import static org.mortisetls.bench.Stack.RUSTLS;
import static org.mortisetls.bench.Stack.SUNJSSE;
import static org.mortisetls.bench.Stack.TCNATIVE;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which cases a run measures, and on which stacks. */
final class Plan {
  static final List<Case> HANDSHAKES = List.of(Kind.values());
  static final List<Case> RECORDS = List.of(Traffic.values());
  static final List<Case> FEATURES = List.of(Features.Feature.values());
  static final List<Case> HPKE = List.of(HpkeMessages.Api.values());

  static final List<Case> TRACED = List.of(Kind.FULL, Kind.RESUMED);

  private final Map<Case, List<Stack>> stacks = new LinkedHashMap<>();

  private Plan() {}

  /** Returns all that has a target, and what the manual leads with. */
  static Plan standard() {
    Plan plan = new Plan();
    for (List<Case> cases : List.of(HANDSHAKES, RECORDS)) {
      plan.add(cases, AWSLC, RUSTLS, TCNATIVE, AWSLC_FLOOR, SUNJSSE, BC, BC_FLOOR, ENGINE);
    }
    plan.add(List.of(Scenario.SOCKETS, Scenario.FIRST_HANDSHAKE), AWSLC, TCNATIVE, BC, SUNJSSE);
    if (Runtime.version().feature() >= 25) {
      plan.add(List.of(Scenario.FIRST_WITH_AOT_CACHE), AWSLC, TCNATIVE, BC, SUNJSSE);
    }
    plan.add(List.of(Scenario.FIVE_SECONDS), AWSLC, TCNATIVE, BC, SUNJSSE);
    return plan;
  }

  /** Returns the side measurements. */
  static Plan more() {
    Plan plan = new Plan();
    plan.add(
        List.of(Kind.AFRESH, Kind.RESUMED, Kind.FULL, Kind.HYBRID), BC, BCJSSE, JCA, CONSCRYPT);
    plan.add(List.of(Kind.AFRESH, Kind.RESUMED, Kind.FULL), MANAGERS);
    plan.add(RECORDS, BC, BCJSSE, JCA, CONSCRYPT);
    plan.add(List.of(Scenario.FIRST_HANDSHAKE), BC, BCJSSE, JCA, CONSCRYPT);
    List<Case> threads = List.of(Kind.FULL, Scenario.TWO_THREADS);
    plan.add(threads, AWSLC, RUSTLS, TCNATIVE, BC, SUNJSSE, BCJSSE, JCA, CONSCRYPT);
    List<Case> idle = List.of(Scenario.IDLE);
    plan.add(idle, AWSLC, TCNATIVE, BC, MANAGERS, SUNJSSE, BCJSSE, JCA, CONSCRYPT, NO_CIPHER);
    plan.add(TRACED, AWSLC, Stack.UNTRACED);
    plan.add(FEATURES, BC);
    plan.add(HPKE, BC);
    return plan;
  }

  static Case named(String name) {
    return Stream.of(HANDSHAKES, RECORDS, FEATURES, HPKE, List.<Case>of(Scenario.values()))
        .flatMap(List::stream)
        .filter(next -> next.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no case is called " + name));
  }

  /** Keeps those pairs in whose "case: stack" the pattern is found, in upper or lower case. */
  Plan only(String pattern) {
    var wanted = Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).asPredicate();
    Plan plan = new Plan();
    stacks.forEach(
        (next, all) ->
            all.stream()
                .filter(stack -> wanted.test(next.title() + ": " + stack.label))
                .forEach(stack -> plan.add(List.of(next), stack)));
    if (plan.stacks.isEmpty()) {
      throw new IllegalArgumentException(
          "no \"case: stack\" matches %s; the cases are %s"
              .formatted(pattern, cases().stream().map(Case::title).toList()));
    }
    return plan;
  }

  List<Case> cases() {
    return List.copyOf(stacks.keySet());
  }

  List<Stack> stacks(Case next) {
    return stacks.getOrDefault(next, List.of());
  }

  private void add(List<Case> cases, Stack... added) {
    for (Case next : cases) {
      for (Stack stack : added) {
        if (stack.supports(next) && !stacks(next).contains(stack)) {
          stacks.computeIfAbsent(next, key -> new ArrayList<>()).add(stack);
        }
      }
    }
  }
}
