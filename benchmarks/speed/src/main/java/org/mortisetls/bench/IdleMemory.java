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
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** What an established connection holds, found by opening many and then letting each end go. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
public class IdleMemory {
  @Param public Stack stack;

  /** Bytes for one end of a connection. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Held {
    public double clientHeap;
    public double serverHeap;

    /** The mean of the two ends. It needs a heap of fixed size that is touched in advance. */
    public double offHeap;
  }

  @Benchmark
  public void hold(Held held) throws IOException, GeneralSecurityException, InterruptedException {
    Network network = new Network(stack, Kind.FULL, Pki.ofThisRun());
    Wire wire = new Wire(stack.isBoringSsl());
    // These fill the caches. They stay open, or the others would move into the memory they free.
    List<Link> first = open(network, wire, 2 * Engines.CACHED_SESSIONS);
    int count = stack.needsNativeCode() ? 4000 : 400;

    long residentBefore = resident();
    List<Link> links = open(network, wire, count);
    held.offHeap = (resident() - residentBefore) / (2.0 * count);

    List<SSLEngine> clients = new ArrayList<>(links.stream().map(Link::client).toList());
    List<SSLEngine> servers = new ArrayList<>(links.stream().map(Link::server).toList());
    links.clear();
    try {
      held.clientHeap = freedBy(first.get(0).clients(), clients) / (double) count;
      held.serverHeap = freedBy(first.get(0).servers(), servers) / (double) count;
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
