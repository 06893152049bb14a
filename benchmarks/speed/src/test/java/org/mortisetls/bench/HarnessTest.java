package org.mortisetls.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.NamedGroup;

/** The benchmarks do the work that they name. Nothing here is timed. */
class HarnessTest {
  private static final List<Kind> DISTINCT =
      List.of(Kind.FULL, Kind.RESUMED, Kind.HYBRID, Kind.RSA, Kind.MUTUAL);

  private static Pki pki;
  private static Pki strangers;

  @BeforeAll
  static void issue(@TempDir Path folder) throws IOException, GeneralSecurityException {
    pki = Pki.issue(folder.resolve("trusted"), 1);
    strangers = Pki.issue(folder.resolve("other"), 1);
  }

  @Test
  void theWireTellsEachHandshakeFromTheOthers() throws Exception {
    for (Kind kind : DISTINCT) {
      Flights flights = Flights.parse(kind.prepare(Stack.BC, pki).check().orElseThrow().line());
      for (Kind claimed : DISTINCT) {
        if (claimed == kind) {
          flights.require(claimed, pki);
        } else {
          assertThrows(IllegalStateException.class, () -> flights.require(claimed, pki));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BC", "MANAGERS", "SUNJSSE"})
  void bothEndsVerifyTheirPeer(Stack stack) throws IOException, GeneralSecurityException {
    Library library = stack.library(NamedGroup.X25519);
    var root = pki.root(Kind.MUTUAL);
    Engines clients = library.clients(root, pki.client());
    Engines servers = library.servers(pki.server(Kind.MUTUAL), root);
    Engines strangeClients = library.clients(root, strangers.client());
    Engines strangeServers = library.servers(strangers.server(Kind.MUTUAL), root);
    connect(clients, servers, "a" + Pki.DOMAIN);
    assertThrows(SSLException.class, () -> connect(clients, servers, "other.test"));
    assertThrows(SSLException.class, () -> connect(clients, strangeServers, "b" + Pki.DOMAIN));
    assertThrows(SSLException.class, () -> connect(strangeClients, servers, "c" + Pki.DOMAIN));
  }

  @Test
  void whatTheProviderAllocatesIsNotTheEngines() throws Exception {
    Work bare = new Floor.OfHandshake(Stack.BC.provider(), Kind.FULL, pki);
    Work metered = new Floor.OfHandshake(ProviderMeter.around(Stack.BC.provider()), Kind.FULL, pki);
    metered.turn(0); // The first turn loads classes.
    assertTrue(bare.turn(0).get(Metric.ALLOCATED) > 50_000);
    assertEquals(0, metered.turn(0).get(Metric.ALLOCATED), 500);
  }

  @Test
  void aStackAnswersFromItsOwnProcess() throws IOException, GeneralSecurityException {
    try (Contender contender = new Contender(Stack.SUNJSSE, pki)) {
      contender.check(Traffic.SMALL_DIRECT);
      assertTrue(contender.turn(Traffic.SMALL_DIRECT, 0).get(Metric.RATE) > 0);
    }
  }

  private static void connect(Engines clients, Engines servers, String host) throws SSLException {
    new Wire(false).connect(clients, servers, host).close();
  }

  @Test
  void aNewJvmGetsItsOwnLibrariesFirstAndNoRivals() {
    String core = "/m/tls-core/target/classes";
    String bc = "/m/provider-bc/target/classes";
    String bcprov = "/r/bcprov-1.jar";
    String netty = "/r/netty-handler-4.jar";
    String all = String.join(File.pathSeparator, core, bc, bcprov, netty);
    assertEquals(List.of(core), Stack.SUNJSSE.ownPartOf(all));
    assertEquals(List.of(netty, core), Stack.TCNATIVE.ownPartOf(all));
    assertEquals(List.of(bc, bcprov, core), Stack.BC.ownPartOf(all));
  }
}
