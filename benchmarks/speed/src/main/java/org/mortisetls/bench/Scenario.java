package org.mortisetls.bench;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.FutureTask;

/** The cases that are not one thread's loop. */
enum Scenario implements Case {
  SOCKETS("HTTPS over sockets"),
  FIRST_HANDSHAKE("New JVM, first handshake"),
  FIRST_WITH_AOT_CACHE("New JVM, first handshake with an AOT cache"),
  FIVE_SECONDS("New JVM, after five seconds"),
  TWO_THREADS("Two threads"),
  IDLE("Idle connection");

  private final String title;

  Scenario(String title) {
    this.title = title;
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public Work prepare(Stack stack, Pki pki) throws Exception {
    return switch (this) {
      case SOCKETS -> new HttpsServer(stack, pki);
      case FIRST_HANDSHAKE, FIRST_WITH_AOT_CACHE -> millis -> firstHandshake(stack, pki);
      case FIVE_SECONDS -> Kind.FULL.prepare(stack, pki);
      case TWO_THREADS -> twoThreads(new Network(stack, Kind.FULL, pki), stack.isBoringSsl());
      case IDLE -> new IdleMemory(stack, pki);
    };
  }

  /** From a JVM that has loaded nothing of TLS to the end of a handshake, both ends included. */
  private static Map<Metric, Double> firstHandshake(Stack stack, Pki pki) throws Exception {
    long start = System.nanoTime();
    new Network(stack, Kind.FULL, pki).connect(new Wire(stack.isBoringSsl())).close();
    return Map.of(Metric.MILLIS, (System.nanoTime() - start) / 1e6);
  }

  /** Threads share the client and the server, as they would in an application, but no buffers. */
  private static Work twoThreads(Network network, boolean direct) {
    Work one = new Handshakes(network, direct);
    Work other = new Handshakes(network, direct);
    return millis -> {
      var beside = new FutureTask<>(() -> other.turn(millis));
      new Thread(beside).start();
      Map<Metric, Double> figures = one.turn(millis);
      figures.merge(Metric.RATE, requireNonNull(beside.get().get(Metric.RATE)), Double::sum);
      return figures;
    };
  }
}
