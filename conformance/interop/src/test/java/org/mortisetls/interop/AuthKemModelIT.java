package org.mortisetls.interop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mortisetls.interop.harness.Peers;
import org.mortisetls.interop.harness.Program;

/** Runs the Python model of the AuthKEM drafts on our recorded handshakes. */
class AuthKemModelIT {
  private static final Path MODEL = Peers.conformance().resolve("authkem-model");

  private static List<Path> recordings() throws IOException {
    try (var files = Files.list(MODEL.resolve("vectors"))) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    }
  }

  private static JsonObject read(Path recording) throws IOException {
    return JsonParser.parseString(Files.readString(recording)).getAsJsonObject();
  }

  private static void assertVerdict(List<Path> files, String verdict, int status)
      throws IOException {
    try (var model = Program.start(Peers.python(), "-B", MODEL.resolve("model.py"), files)) {
      assertEquals(status, model.awaitExit(), model::output);
      for (Path file : files) {
        assertTrue(
            model.output().contains(file + ": " + verdict), () -> file + "\n" + model.output());
      }
    }
  }

  @Test
  void modelAgreesOnAllFourFlows() throws IOException {
    var flows = new HashSet<String>();
    for (Path recording : recordings()) {
      flows.add(read(recording).get("flow").getAsString());
    }
    assertEquals(Set.of("server", "mutual", "abbreviated", "abbreviated-mutual"), flows);
    assertVerdict(recordings(), "agrees", 0);
  }

  /** Alters, one at a time, each secret, private key, message and record. */
  @ParameterizedTest
  @MethodSource("recordings")
  void modelNoticesEveryAlteration(Path file, @TempDir Path folder) throws IOException {
    JsonObject recording = read(file);
    var altered = new ArrayList<Path>();
    for (Field field : hexFields(recording)) {
      String original = field.owner.get(field.name).getAsString();
      byte[] bytes = HexFormat.of().parseHex(original);
      // The end of an ML-KEM seed matters only for bad ciphertexts.
      bytes[field.name.endsWith("_private") ? 1 : bytes.length - 1] ^= 1;
      field.owner.addProperty(field.name, HexFormat.of().formatHex(bytes));
      altered.add(
          Files.writeString(
              folder.resolve(altered.size() + "-" + field.name), recording.toString()));
      field.owner.addProperty(field.name, original);
    }
    assertVerdict(altered, "DIFFERS", 1);
  }

  private record Field(JsonObject owner, String name) {}

  private static List<Field> hexFields(JsonObject recording) {
    var fields = new ArrayList<Field>();
    for (String name : recording.keySet()) {
      if (name.endsWith("_private") || name.equals("resumption_psk")) {
        fields.add(new Field(recording, name));
      }
    }
    JsonObject secrets = recording.getAsJsonObject("secrets");
    secrets.keySet().forEach(label -> fields.add(new Field(secrets, label)));
    for (String list : List.of("messages", "records")) {
      recording
          .getAsJsonArray(list)
          .forEach(entry -> fields.add(new Field(entry.getAsJsonObject(), "bytes")));
    }
    return fields;
  }
}
