package org.mortisetls.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** A case that is set up on one stack. */
interface Work {
  /** One operation. */
  interface Step {
    void run() throws Exception;
  }

  /** Works for about {@code millis}, and returns what it measured. */
  Map<Metric, Double> turn(long millis) throws Exception;

  /** Fails if the work goes wrong. Returns a handshake's bytes, for the caller to judge. */
  default Optional<Flights> check() throws Exception {
    return Optional.empty();
  }

  /** Repeats {@code step} for {@code millis}, reading the clock once in each {@code batch}. */
  static Map<Metric, Double> repeat(long millis, int batch, Step step) throws Exception {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long pausedBefore = pausedMillis();
    long allocatedBefore = threads.getCurrentThreadAllocatedBytes() - ProviderMeter.allocated();
    long start = System.nanoTime();
    double count = 0;
    long nanos;
    do {
      for (int i = 0; i < batch; i++) {
        step.run();
      }
      count += batch;
      nanos = System.nanoTime() - start;
    } while (nanos < millis * 1_000_000);
    long allocated = threads.getCurrentThreadAllocatedBytes() - ProviderMeter.allocated();

    Map<Metric, Double> figures = new EnumMap<>(Metric.class);
    figures.put(Metric.RATE, count * 1e9 / nanos);
    figures.put(Metric.PAUSED, (pausedMillis() - pausedBefore) * 1e6 / nanos);
    figures.put(Metric.ALLOCATED, (allocated - allocatedBefore) / count);
    return figures;
  }

  private static long pausedMillis() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
        .sum();
  }
}
