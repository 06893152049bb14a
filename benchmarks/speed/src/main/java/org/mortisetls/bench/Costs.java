package org.mortisetls.bench;

import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What each end spends on a handshake. JMH reports every public method as a figure. */
@State(Scope.Thread)
@AuxCounters(AuxCounters.Type.EVENTS)
public class Costs {
  private double handshakes;
  private long clientNanos;
  private long serverNanos;
  private long clientSent;
  private long serverSent;

  @Setup(Level.Iteration)
  public void reset() {
    handshakes = 0;
    clientNanos = 0;
    serverNanos = 0;
    clientSent = 0;
    serverSent = 0;
  }

  /** Moves the account of one handshake here. */
  void collect(Wire wire) {
    handshakes++;
    clientNanos += wire.client.takeNanos();
    serverNanos += wire.server.takeNanos();
    clientSent += wire.client.takeBytes();
    serverSent += wire.server.takeBytes();
  }

  public double clientMicros() {
    return clientNanos / handshakes / 1000;
  }

  public double serverMicros() {
    return serverNanos / handshakes / 1000;
  }

  public double clientBytes() {
    return clientSent / handshakes;
  }

  public double serverBytes() {
    return serverSent / handshakes;
  }
}
