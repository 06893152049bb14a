package org.mortisetls.bench;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** From a JVM that has loaded nothing of TLS to the end of a handshake, both ends included. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class ColdStart {
  @Param public Stack stack;

  @Benchmark
  public void firstHandshake() throws IOException, GeneralSecurityException {
    new Network(stack, Kind.FULL, Pki.ofThisRun()).connect(new Wire(stack.isBoringSsl())).close();
  }
}
