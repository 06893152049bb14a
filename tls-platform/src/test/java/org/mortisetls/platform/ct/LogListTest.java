package org.mortisetls.platform.ct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.KeyAlgorithm.P_256;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.fixtures.TestKeys;
import org.mortisetls.fixtures.TestLog;

class LogListTest {
  private static final Instant DATE = Instant.parse("2030-06-01T00:00:00Z");
  private static final TestLog LOG = TestLog.create("Eiche für 2030", P_256);
  private static final String JSON = TestLog.listOf(DATE, LOG);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aListLoadsAsWindowsSavesIt(String charset) throws Exception {
    byte[] bytes = ("\ufeff" + JSON.replace("\n", "\r\n")).getBytes(Charset.forName(charset));
    LogList list = LogList.load(Files.write(folder.resolve("logs.json"), bytes));
    assertEquals(DATE, list.timestamp());
    assertEquals(List.of(LOG.name()), list.logs().stream().map(Log::description).toList());
  }

  @Test
  void aLegacyCodePageIsNotGuessed() throws Exception {
    Path file =
        Files.write(folder.resolve("logs.json"), JSON.getBytes(StandardCharsets.ISO_8859_1));
    assertEquals(
        "the log list is not UTF-8, at line 2",
        assertThrows(KeyFileException.class, () -> LogList.load(file)).detail());
  }

  @Test
  void aTimeMayHaveASpaceAndAnOffset() {
    String json = JSON.replace(DATE.toString(), "2030-06-01 02:00:00+02:00");
    assertEquals(DATE, LogList.parse(json, Instant.EPOCH).timestamp());
  }

  @Test
  void aListWithoutADateIsAsOldAsItsFile() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("logs.json"), JSON.replace("log_list_timestamp", "version"));
    Files.setLastModifiedTime(file, FileTime.from(DATE.minusSeconds(60)));
    assertEquals(DATE.minusSeconds(60), LogList.load(file).timestamp());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "operators": [  | "operators": [,       | is not valid JSON, at line 2 column
          }]}]}           | }]}]} {}              | is not valid JSON, at line 4 column
          "operators"     | "logs"                | the log list lacks "operators"
          "logs": [       | "logs": [1,           | operators[0].logs[0] is not a JSON object
          "name":         | "name": 1, "x":       | operators[0].name is not a string
          "logs":         | "logs": {}, "x":      | operators[0].logs is not an array
          "logs":         | "logs": [], "logs":   | has "$.operators[0].logs" twice
          "log_id": "     | "log_id": "AAAA       | logs[0].log_id is not the SHA-256 of the log's key
          "key": "        | "key": "!             | logs[0].key is not base64
          "key": "        | "key": "AAAA          | logs[0].key is no public key
          usable          | frozen                | logs[0].state must hold exactly one of
          {"usable"       | {"retired": {}, "usable" | logs[0].state must hold exactly one of
          "usable": {"timestamp" | "retired": {"x" | logs[0].state.retired lacks "timestamp"
          usable          | pending               | has no log whose state is
          2030-06-01T     | 01/06/2030            | log_list_timestamp is not a time
          "state"         | "temporal_interval": {}, "state" | temporal_interval lacks "start_inclusive"
          """)
  void aFaultRefusesTheListAndSaysWhereItIs(String sound, String broken, String message)
      throws Exception {
    assertRefused(JSON.replace(sound, broken), message);
  }

  @Test
  void aLogMayNeitherRepeatNorHaveAWeakKey() throws Exception {
    assertRefused(TestLog.listOf(DATE, LOG, LOG), "operators[1].logs[0] repeats the log");
    TestLog weak = new TestLog("weak", TestKeys.rsa(KeyAlgorithm.RSA, 1024), DATE, "");
    assertRefused(TestLog.listOf(DATE, weak), "key is neither");
    assertRefused(
        TestLog.listOf(DATE, TestLog.create("odd", KeyAlgorithm.P_384)), "key is neither");
    assertRefused("[".repeat(100_000), "is not valid JSON");
    assertRefused(" ", "is not valid JSON");
  }

  private void assertRefused(String json, String fact) throws IOException {
    Path file = Files.writeString(folder.resolve("logs.json"), json);
    String message = assertThrows(KeyFileException.class, () -> LogList.load(file)).getMessage();
    assertTrue(message.startsWith(file + ": ") && message.contains(fact), message);
    assertThrows(ConfigException.class, () -> LogList.parse(json, DATE));
  }
}
