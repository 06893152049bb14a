package org.mortisetls.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;

/**
 * What one end of an established connection holds, found by opening many and then letting each end
 * go. The figure for memory off the heap needs a heap of fixed size that is touched in advance.
 */
record IdleMemory(Stack stack, Pki pki) implements Work {
  @Override
  public Map<Metric, Double> turn(long millis)
      throws IOException, GeneralSecurityException, InterruptedException {
    Network network = new Network(stack, Kind.FULL, pki);
    Wire wire = new Wire(stack.isBoringSsl());
    // These fill the caches. They stay open, or the others would move into the memory they free.
    List<Link> first = open(network, wire, 2 * Engines.CACHED_SESSIONS);
    int count = stack.needsNativeCode() ? 4000 : 400;

    long residentBefore = resident();
    List<Link> links = open(network, wire, count);
    double offHeap = (resident() - residentBefore) / (2.0 * count);

    List<SSLEngine> clients = new ArrayList<>(links.stream().map(Link::client).toList());
    List<SSLEngine> servers = new ArrayList<>(links.stream().map(Link::server).toList());
    links.clear();
    try {
      double client = freedBy(first.get(0).clients(), clients) / (double) count;
      double server = freedBy(first.get(0).servers(), servers) / (double) count;
      return Map.of(
          Metric.CLIENT_HEAP, client, Metric.SERVER_HEAP, server, Metric.OFF_HEAP, offHeap);
    } finally {
      Reference.reachabilityFence(first);
    }
  }

  private static List<Link> open(Network network, Wire wire, int count) throws SSLException {
    List<Link> links = new ArrayList<>();
    ByteBuffer data = ByteBuffer.allocate(16384);
    for (int i = 0; i < count; i++) {
      links.add(network.connect(wire));
      wire.transfer(links.get(i), data.clear()); // Buffers that are made on first use count too.
    }
    return links;
  }

  private static long freedBy(Engines owner, List<SSLEngine> engines) throws InterruptedException {
    long before = heap();
    engines.forEach(owner::release);
    engines.clear();
    return before - heap();
  }

  private static long heap() throws InterruptedException {
    for (int i = 0; i < 3; i++) {
      Thread.sleep(100); // Finalizers and cleaners run in between.
      ManagementFactory.getMemoryMXBean().gc();
    }
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static long resident() throws IOException, InterruptedException {
    heap();
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("RssAnon:"))
        .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }
}
