package org.mortisetls.bogo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts the outcomes of a run, the skipped ones by feature. */
public final class Summary {
  private Summary() {}

  /** Takes the configuration file, and the directory of the run's logs. */
  public static void main(String[] arguments) throws IOException {
    Path logs = Path.of(arguments[1]);
    Path results = logs.resolve("results.txt");
    Set<String> disabled = tests(logs.resolve("all.txt"), "UNIMPLEMENTED");
    for (String outcome : List.of("PASSED", "FAILED", "UNIMPLEMENTED")) {
      Set<String> names = tests(results, outcome);
      disabled.removeAll(names);
      System.out.println(outcome.toLowerCase(Locale.ROOT) + ": " + names.size());
    }
    tally(Files.readAllLines(logs.resolve("unimplemented.txt")).stream());
    System.out.println("disabled: " + disabled.size());
    Map<PathMatcher, String> features = disabledFeatures(Path.of(arguments[0]));
    tally(
        disabled.stream()
            .map(
                name ->
                    features.entrySet().stream()
                        .filter(entry -> entry.getKey().matches(Path.of(name)))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse("(the runner did not get to it)")));
  }

  private static Set<String> tests(Path log, String outcome) throws IOException {
    String start = outcome + " (";
    return Files.readAllLines(log, ISO_8859_1).stream()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length(), line.length() - 1))
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Each reason starts with its feature and a colon. */
  private static Map<PathMatcher, String> disabledFeatures(Path config) throws IOException {
    JsonObject reasons =
        JsonParser.parseString(Files.readString(config))
            .getAsJsonObject()
            .getAsJsonObject("DisabledTests");
    Map<PathMatcher, String> features = new LinkedHashMap<>();
    reasons
        .asMap()
        .forEach(
            (pattern, reason) ->
                features.put(
                    FileSystems.getDefault().getPathMatcher("glob:" + pattern.replace("[^", "[!")),
                    reason.getAsString().split(":", 2)[0]));
    return features;
  }

  private static void tally(Stream<String> features) {
    features
        .collect(Collectors.groupingBy(feature -> feature, TreeMap::new, Collectors.counting()))
        .forEach((feature, count) -> System.out.printf("%6d  %s%n", count, feature));
  }
}
