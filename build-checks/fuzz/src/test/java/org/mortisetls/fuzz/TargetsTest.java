package org.mortisetls.fuzz;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.authkem.AuthKem;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchStatus;

class TargetsTest {
  private static final int MUTATIONS = 100;

  /** A seed that is refused early would leave the code behind it unfuzzed. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "key-files",
        "certificates",
        "scts",
        "log-lists",
        "stored",
        "client",
        "server",
        "messages",
        "kernel"
      })
  void everySeedIsAcceptedAndSomeMutationsAreRefused(String name) throws Exception {
    Target target = Target.named(name);
    List<byte[]> seeds = target.seeds();
    List<String> refusedSeeds = new ArrayList<>();
    for (byte[] seed : seeds) {
      if (!target.accepts(seed)) {
        refusedSeeds.add(HexFormat.of().formatHex(seed, 0, 4));
      }
    }
    assertEquals(List.of(), refusedSeeds);

    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < MUTATIONS; round++) {
      byte[] mutated = seeds.get(random.nextInt(seeds.size())).clone();
      mutated[random.nextInt(mutated.length)] = (byte) random.nextInt();
      refused += target.accepts(mutated) ? 0 : 1;
    }
    assertTrue(refused > 0, "no mutation reached the product");
  }

  @Test
  void anUncheckedExceptionThatTheEngineWrapsIsAFinding() throws Exception {
    Stage stage = new Stage(Scenario.PLAIN, Transparent.PROVIDER);
    RuntimeException planted = new IndexOutOfBoundsException();
    stage.filter(
        Role.SERVER,
        message -> {
          throw planted;
        });
    assertSame(planted, assertThrows(AssertionError.class, stage::converse).getCause().getCause());
  }

  @ParameterizedTest
  @EnumSource(Scenario.class)
  void aScenarioIsWhatItsFeaturesSay(Scenario scenario) throws Exception {
    Stage stage = new Stage(scenario, Transparent.PROVIDER);
    byte[] sent = stage.converse().sentBy(Role.CLIENT);
    End server = stage.end(Role.SERVER);
    server.input(sent);
    ConnectionInfo info = server.endpoint().provisionalInfo().orElseThrow();
    boolean resumes = scenario.has(Feature.RESUMPTION) && !scenario.has(Feature.FORGETFUL_SERVER);
    assertEquals(resumes, info.isResumed());
    assertEquals(scenario.has(Feature.TLS12), info.version() == ProtocolVersion.TLS_1_2);
    assertEquals(
        resumes && scenario.has(Feature.EARLY_DATA),
        server.endpoint().earlyDataStatus() == EarlyDataStatus.ACCEPTED);
    assertEquals(
        scenario.has(Feature.ECH) && !scenario.has(Feature.STALE_ECH_CONFIG),
        Ech.status(info) == EchStatus.ACCEPTED);
    assertEquals(
        scenario.has(Feature.AUTHKEM),
        Set.of(AuthKem.FULL, AuthKem.ABBREVIATED).contains(info.authentication()));
  }

  @Property(seed = "1", tries = 300)
  void anOutlineStandsForItsSeed(@ForAll byte[] bytes) {
    assertArrayEquals(bytes, Outline.fill(Outliner.outline(bytes)));
  }

  @Test
  void anInsertionMovesEveryLengthAroundIt() {
    HexFormat hex = HexFormat.of();
    String outline = hex.formatHex(Outliner.outline(hex.parseHex("16030300090b0000053003040177")));
    assertEquals(
        "160303000a0b000006300404027788",
        hex.formatHex(Outline.fill(hex.parseHex(outline.replace("77", "7788")))));
  }
}
