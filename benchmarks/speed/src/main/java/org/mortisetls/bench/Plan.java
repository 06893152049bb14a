package org.mortisetls.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Every measurement of a run, in an order that puts figures which are compared next in time. */
final class Plan {
  /** The most that every stack puts in one record: SunJSSE keeps 17 bytes for padding and type. */
  static final int LARGE = 16_367;

  static final int SMALL = 100;
  static final List<Integer> SIZES = List.of(LARGE, SMALL);
  static final List<Stack> OURS = List.of(Stack.MORTISE, Stack.MORTISE_NATIVE);
  static final String TWO_THREADS = "full handshake, two threads";
  static final String COLD = "cold start";
  static final String IDLE = "idle connection";
  static final String FEATURES = "add-ons";
  static final String HPKE = "HPKE";
  static final String ENGINE = "Mortise's sans-IO engine without its cipher";
  static final String RUSTLS = "rustls";

  /** How a case is run. */
  enum Style {
    /** Much code, which the compiler takes long to finish. */
    PROTOCOL,
    LOOP,
    COLD,
    MEMORY
  }

  record Case(
      String name,
      String subject,
      Class<?> benchmark,
      Style style,
      int threads,
      Map<String, Object> parameters) {}

  private final List<Case> cases = new ArrayList<>();

  private Plan() {}

  static List<Case> cases() {
    Plan plan = new Plan();
    for (Kind kind : Kind.values()) {
      plan.handshakes(kind);
    }
    SIZES.forEach(plan::records);
    for (var feature : Features.Feature.values()) {
      plan.add(FEATURES, feature.label, Features.class, Style.PROTOCOL, Map.of("feature", feature));
    }
    for (var api : HpkeMessages.Api.values()) {
      plan.add(HPKE, api.label, HpkeMessages.class, Style.LOOP, Map.of("api", api));
    }
    for (Stack stack : Stack.values()) {
      plan.add(IDLE, stack.label, IdleMemory.class, Style.MEMORY, Map.of("stack", stack));
    }
    for (Stack stack : Stack.COMPARED) {
      plan.add(COLD, stack.label, ColdStart.class, Style.COLD, Map.of("stack", stack));
    }
    return plan.cases;
  }

  static String recordCase(int size, boolean direct) {
    return size + "-byte records, " + (direct ? "direct" : "heap");
  }

  static String floorOf(Stack stack) {
    return "floor of " + stack.label;
  }

  private void handshakes(Kind kind) {
    for (Stack stack : Stack.COMPARED) {
      if (stack.supports(kind)) {
        Map<String, Object> parameters = Map.of("stack", stack, "kind", kind);
        addHandshake(kind, stack.label, Handshakes.class, Style.PROTOCOL, parameters);
      }
    }
    if (kind != Kind.HYBRID) {
      Stack stack = Stack.MORTISE_ON_MANAGERS;
      add(
          kind.label,
          stack.label,
          Handshakes.class,
          Style.PROTOCOL,
          Map.of("stack", stack, "kind", kind));
    }
    for (Stack stack : OURS) {
      Map<String, Object> parameters = Map.of("stack", stack, "kind", kind);
      addHandshake(kind, floorOf(stack), Floor.OfHandshake.class, Style.LOOP, parameters);
    }
  }

  private void addHandshake(
      Kind kind, String subject, Class<?> benchmark, Style style, Map<String, Object> parameters) {
    add(kind.label, subject, benchmark, style, parameters);
    if (kind == Kind.FULL) {
      cases.add(new Case(TWO_THREADS, subject, benchmark, style, 2, parameters));
    }
  }

  private void records(int size) {
    for (Stack stack : Stack.COMPARED) {
      for (boolean direct : List.of(false, true)) {
        add(
            recordCase(size, direct),
            stack.label,
            Records.class,
            Style.LOOP,
            Map.of("stack", stack, "size", size, "direct", direct));
      }
    }
    String onHeap = recordCase(size, false);
    for (Stack stack : OURS) {
      add(
          onHeap,
          floorOf(stack),
          Floor.OfRecord.class,
          Style.LOOP,
          Map.of("stack", stack, "size", size));
    }
    add(onHeap, ENGINE, EngineRecords.class, Style.LOOP, Map.of("size", size));
  }

  private void add(
      String name,
      String subject,
      Class<?> benchmark,
      Style style,
      Map<String, Object> parameters) {
    cases.add(new Case(name, subject, benchmark, style, 1, parameters));
  }
}
