package org.mortisetls.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.openjdk.jmh.util.ListStatistics;

/**
 * The samples of a run. In a file, a version line is followed by a line for each figure: its case,
 * subject and metric, then its samples, all separated by tabs.
 */
final class Results {
  private static final String VERSION = "mortise-bench 1";

  private record Key(String name, String subject, String metric) {}

  /**
   * A mean, and the half-width of its 95% confidence interval, which is 0 for under three samples.
   */
  record Figure(double mean, double error) {
    Figure times(double factor) {
      return new Figure(mean * factor, error * factor);
    }

    Figure over(Figure other) {
      double ratio = mean / other.mean;
      return new Figure(ratio, ratio * Math.hypot(error / mean, other.error / other.mean));
    }
  }

  private final Map<Key, List<Double>> samples = new LinkedHashMap<>();

  static Results read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    if (lines.isEmpty() || !lines.get(0).equals(VERSION)) {
      throw new IOException(file + " does not start with \"" + VERSION + "\"");
    }
    Results results = new Results();
    lines.stream().skip(1).forEach(results::addLine);
    return results;
  }

  void addLine(String line) {
    String[] fields = line.split("\t", -1);
    if (fields.length < 4) {
      throw new IllegalArgumentException("not a case, subject, metric and samples: " + line);
    }
    for (int i = 3; i < fields.length; i++) {
      add(fields[0], fields[1], fields[2], Double.parseDouble(fields[i]));
    }
  }

  void add(String name, String subject, String metric, double sample) {
    samples.computeIfAbsent(new Key(name, subject, metric), key -> new ArrayList<>()).add(sample);
  }

  void write(Path file) throws IOException {
    List<String> lines = new ArrayList<>(List.of(VERSION));
    samples.forEach(
        (key, values) ->
            lines.add(
                values.stream()
                    .map(value -> String.format(Locale.ROOT, "%.1f", value))
                    .collect(
                        Collectors.joining(
                            "\t", String.join("\t", key.name, key.subject, key.metric, ""), ""))));
    Files.write(file, lines);
  }

  Optional<Figure> find(String name, String subject, String metric) {
    return Optional.ofNullable(samples.get(new Key(name, subject, metric)))
        .map(values -> new ListStatistics(values.stream().mapToDouble(value -> value).toArray()))
        .map(all -> new Figure(all.getMean(), all.getN() < 3 ? 0 : all.getMeanErrorAt(0.95)));
  }
}
