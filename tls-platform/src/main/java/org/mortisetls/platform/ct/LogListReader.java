package org.mortisetls.platform.ct;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.JdkHash;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.platform.internal.Printable;

/**
 * Reads the JSON of a log list. Members that do not bear on a verdict are ignored, as the format
 * keeps gaining them. Any fault in the others refuses the whole list.
 */
final class LogListReader {
  private static final int LEAST_RSA_BITS = 2048;
  private static final Pattern POSITION = Pattern.compile("line \\d+ column \\d+");

  private LogListReader() {}

  static LogList read(String json, Instant retrieved, String name) {
    Node list = new Node(parse(json), "");
    Map<String, Log> logs = new TreeMap<>();
    for (Node operator : list.get("operators").elements()) {
      for (String kind : List.of("logs", "tiled_logs")) {
        for (Node entry : operator.elementsOf(kind)) {
          Log log = readLog(entry, operator.get("name").text(), kind.equals("tiled_logs"));
          // Under two operators, one log could pass for two.
          if (logs.put(log.id(), log) != null) {
            throw entry.fault("repeats the log " + log.id());
          }
        }
      }
    }
    if (logs.values().stream().noneMatch(log -> Log.APPROVED_STATES.contains(log.state()))) {
      throw new ConfigException(
          "the log list has no log whose state is qualified, usable, readonly or retired");
    }
    return new LogList(
        logs, list.find("log_list_timestamp").map(Node::time).orElse(retrieved), name);
  }

  private static JsonElement parse(String json) {
    // A decoder leaves this for bytes that it cannot read, so that two names could become one.
    int undecoded = json.indexOf('\ufffd');
    if (undecoded >= 0) {
      long line = json.substring(0, undecoded + 1).lines().count();
      throw new ConfigException("the log list is not UTF-8, at line " + line);
    }
    try {
      refuseRepeatedNames(strictReader(json));
      return JsonParser.parseReader(strictReader(json));
    } catch (IOException | JsonParseException e) {
      // The library's own message gives advice about its settings.
      Matcher position = POSITION.matcher(String.valueOf(e.getMessage()));
      throw new ConfigException(
          "the log list is not valid JSON" + (position.find() ? ", at " + position.group() : ""),
          e);
    }
  }

  private static JsonReader strictReader(String json) {
    JsonReader reader = new JsonReader(new StringReader(json));
    reader.setStrictness(Strictness.STRICT);
    return reader;
  }

  /** The library would keep the last of them, and also ignore what follows the list. */
  private static void refuseRepeatedNames(JsonReader reader) throws IOException {
    Deque<Set<String>> objects = new ArrayDeque<>();
    while (reader.peek() != JsonToken.END_DOCUMENT) {
      switch (reader.peek()) {
        case BEGIN_ARRAY -> reader.beginArray();
        case END_ARRAY -> reader.endArray();
        case BEGIN_OBJECT -> {
          reader.beginObject();
          objects.push(new HashSet<>());
        }
        case END_OBJECT -> {
          reader.endObject();
          objects.pop();
        }
        case NAME -> {
          if (!objects.element().add(reader.nextName())) {
            throw new ConfigException(
                "the log list has " + Printable.quote(reader.getPath()) + " twice");
          }
        }
        default -> reader.skipValue();
      }
    }
  }

  private static Log readLog(Node log, String operator, boolean isTiled) {
    byte[] encodedKey = log.get("key").base64();
    PublicKeyInfo key = readKey(log.get("key"), encodedKey);
    // RFC 6962 section 3.2.
    byte[] id = JdkHash.sha256(encodedKey);
    if (!Arrays.equals(id, log.get("log_id").base64())) {
      throw log.get("log_id").fault("is not the SHA-256 of the log's key");
    }
    String idText = Base64.getEncoder().encodeToString(id);
    NavigableMap<Instant, String> formerOperators = new TreeMap<>();
    for (Node former : log.elementsOf("previous_operators")) {
      formerOperators.put(former.get("end_time").time(), former.get("name").text());
    }
    String state = log.find("state").map(LogListReader::stateName).orElse("");
    Optional<Node> interval = log.find("temporal_interval");
    return new Log(
        idText,
        log.find("description").map(Node::text).orElse(idText),
        key,
        operator,
        formerOperators,
        isTiled,
        state,
        state.equals("retired") ? log.get("state").get(state).get("timestamp").time() : Instant.MAX,
        interval.map(node -> node.get("start_inclusive").time()).orElse(Instant.MIN),
        interval.map(node -> node.get("end_exclusive").time()).orElse(Instant.MAX));
  }

  /** RFC 6962 section 2.1.4. */
  private static PublicKeyInfo readKey(Node node, byte[] encoded) {
    try {
      PublicKeyInfo key = PublicKeyInfo.parse(encoded);
      if (key.algorithm().equals(KeyAlgorithm.P_256)
          || (key.algorithm().equals(KeyAlgorithm.RSA)
              && DerReader.only(DerTag.SEQUENCE, key.keyBytes()).integer().bitLength()
                  >= LEAST_RSA_BITS)) {
        return key;
      }
    } catch (CryptoException e) {
      throw node.fault("is no public key: " + e.getMessage());
    }
    throw node.fault("is neither a P-256 key nor an RSA key of 2,048 bits or more");
  }

  private static String stateName(Node state) {
    Set<String> names = state.object().keySet();
    String name = names.size() == 1 ? names.iterator().next() : "";
    if (!Log.APPROVED_STATES.contains(name) && !Log.OTHER_STATES.contains(name)) {
      throw state.fault(
          "must hold exactly one of pending, qualified, usable, readonly, retired and rejected");
    }
    return name;
  }

  /** A value, with the path that names it in errors. */
  private record Node(JsonElement value, String path) {
    ConfigException fault(String what) {
      return new ConfigException(
          (path.isEmpty() ? "the log list " : "in the log list, " + path + " ") + what);
    }

    JsonObject object() {
      if (!value.isJsonObject()) {
        throw fault("is not a JSON object");
      }
      return value.getAsJsonObject();
    }

    Optional<Node> find(String name) {
      return Optional.ofNullable(object().get(name))
          .filter(member -> !member.isJsonNull())
          .map(member -> new Node(member, path.isEmpty() ? name : path + "." + name));
    }

    Node get(String name) {
      return find(name).orElseThrow(() -> fault("lacks \"" + name + '"'));
    }

    List<Node> elements() {
      if (!value.isJsonArray()) {
        throw fault("is not an array");
      }
      List<Node> elements = new ArrayList<>();
      for (JsonElement element : value.getAsJsonArray()) {
        elements.add(new Node(element, path + "[" + elements.size() + "]"));
      }
      return elements;
    }

    List<Node> elementsOf(String optionalArray) {
      return find(optionalArray).map(Node::elements).orElse(List.of());
    }

    String text() {
      if (!(value instanceof JsonPrimitive primitive && primitive.isString())) {
        throw fault("is not a string");
      }
      return value.getAsString();
    }

    byte[] base64() {
      String text = text();
      try {
        return Base64.getDecoder().decode(text);
      } catch (IllegalArgumentException e) {
        throw fault("is not base64");
      }
    }

    Instant time() {
      try {
        // RFC 3339 section 5.6 allows a space for the T.
        return OffsetDateTime.parse(text().replace(' ', 'T')).toInstant();
      } catch (DateTimeParseException e) {
        throw fault("is not a time such as 2026-01-31T12:00:00Z");
      }
    }
  }
}
