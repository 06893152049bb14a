package org.mortisetls.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.NamedGroup;

/** The benchmarks do the work that they name. Nothing here is timed. */
class HarnessTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"FULL", "RESUMED", "HYBRID"})
  void theWireShowsTheHandshakeThatIsMeant(Kind kind) throws IOException, GeneralSecurityException {
    Wire wire = new Wire(false);
    new Network(Stack.MORTISE, kind, Pki.issue(folder, 1)).check(wire);
    assertEquals(
        kind == Kind.RESUMED, Hellos.parse(wire.client.hello(), wire.server.hello()).resumed());
  }

  @ParameterizedTest
  @EnumSource(names = {"MORTISE", "MORTISE_ON_MANAGERS", "SUNJSSE"})
  void clientsVerifyTheNameAndTheChain(Stack stack) throws IOException, GeneralSecurityException {
    Pki pki = Pki.issue(folder.resolve("trusted"), 1);
    Library library = stack.library(NamedGroup.X25519);
    Engines clients = library.clients(pki.root());
    Engines servers = library.servers(pki.leaves(1).get(0));
    Engines strangers = library.servers(Pki.issue(folder.resolve("other"), 1).leaves(1).get(0));
    new Wire(false).connect(clients, servers, "a" + Pki.DOMAIN);
    assertThrows(SSLException.class, () -> new Wire(false).connect(clients, servers, "other.test"));
    assertThrows(
        SSLException.class, () -> new Wire(false).connect(clients, strangers, "b" + Pki.DOMAIN));
  }

  @Test
  void newResultsReplaceTheTablesOfTheManual() throws IOException {
    Results results = new Results();
    results.addLine("full handshake\tMortise\tscore\t2999\t3000\t3001");
    results.addLine("full handshake\tSunJSSE\tscore\t500\t500\t500");
    results.write(folder.resolve("results.tsv"));
    String page =
        Files.readString(Path.of(System.getProperty("mortise.root"), "docs", "performance.md"));
    String updated = Manual.withTables(page, Results.read(folder.resolve("results.tsv")));
    assertTrue(updated.contains("| Full, known certificate | 6.00 ±0% |"), updated);
    assertFalse(updated.contains("| tcnative |"), updated);
  }
}
