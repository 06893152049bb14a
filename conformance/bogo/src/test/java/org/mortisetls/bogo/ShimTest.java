package org.mortisetls.bogo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Interruption;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.Reason;
import org.mortisetls.ech.EchProblem;

/** What can be checked of the shim without the runner. */
class ShimTest {
  private static JsonObject config(String section) throws IOException {
    return JsonParser.parseString(Files.readString(Path.of("config.json")))
        .getAsJsonObject()
        .getAsJsonObject(section);
  }

  @Test
  void everyMappedErrorNamesOneReasonThatExists() throws IOException {
    Set<String> known =
        Stream.<Reason[]>of(
                Malformation.values(),
                Misbehavior.values(),
                Incompatibility.values(),
                CertificateProblem.values(),
                Interruption.values(),
                LocalFailure.values(),
                EchProblem.values(),
                Refusal.values())
            .flatMap(Arrays::stream)
            .map(reason -> "<" + reason.name() + ">")
            .collect(Collectors.toSet());
    for (JsonElement errors : config("ErrorMap").asMap().values()) {
      for (JsonElement error : errors.getAsJsonArray()) {
        String text = error.getAsString();
        assertTrue(known.contains(text.split(" ", 2)[0]) || text.startsWith("<CONFIG> "), text);
      }
    }
  }

  @Test
  void everyDisabledPatternGivesItsFeatureAndAReason() throws IOException {
    config("DisabledTests")
        .asMap()
        .forEach(
            (pattern, reason) -> assertTrue(reason.getAsString().matches("[^:]+: .+\\."), pattern));
  }

  @Test
  void anUnknownFlagIsAMissingFeatureInEveryPhase() {
    List<String> arguments = List.of("-server", "-on-resume-enable-channel-id");
    for (Flags.Phase phase : Flags.Phase.values()) {
      assertEquals(
          "Channel ID",
          assertThrows(MissingFeatureException.class, () -> new Flags(arguments, phase))
              .getMessage());
    }
  }

  @Test
  void aPrefixConfinesAFlagToItsPhase() {
    List<String> arguments = List.of("-expect-alpn", "a", "-on-resume-expect-alpn", "b");
    assertEquals(
        Optional.of("a"), new Flags(arguments, Flags.Phase.INITIAL).text(Flag.EXPECT_ALPN));
    assertEquals(Optional.of("b"), new Flags(arguments, Flags.Phase.RESUME).text(Flag.EXPECT_ALPN));
  }
}
