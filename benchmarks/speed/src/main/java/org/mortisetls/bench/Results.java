package org.mortisetls.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The samples of a run, one for each round. In a file, a line with the format and Mortise's version
 * is followed by a line for each figure: its case, stack, metric and samples, separated by tabs.
 */
final class Results {
  private static final String FORMAT = "mortise-bench 2\t";

  private record Key(Case measured, Stack stack, Metric metric) {}

  /** A median, and half the distance between the quartiles. */
  record Figure(double median, double spread) {
    static Optional<Figure> of(List<Double> samples) {
      if (samples.isEmpty()) {
        return Optional.empty();
      }
      List<Double> sorted = samples.stream().sorted().toList();
      double spread = (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / 2;
      return Optional.of(new Figure(quantile(sorted, 0.5), spread));
    }

    Figure times(double factor) {
      return new Figure(median * factor, spread * factor);
    }

    private static double quantile(List<Double> sorted, double share) {
      double place = share * (sorted.size() - 1);
      double below = sorted.get((int) place);
      return below + (sorted.get((int) Math.ceil(place)) - below) * (place % 1);
    }
  }

  final String version;
  private final Map<Key, List<Double>> samples = new LinkedHashMap<>();

  Results(String version) {
    this.version = version;
  }

  static Results read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    if (lines.isEmpty() || !lines.get(0).startsWith(FORMAT)) {
      throw new IOException(file + " does not start with \"" + FORMAT.strip() + "\"");
    }
    Results results = new Results(lines.get(0).substring(FORMAT.length()));
    for (String line : lines.subList(1, lines.size())) {
      String[] fields = line.split("\t", -1);
      if (fields.length < 4) {
        throw new IOException("not a case, stack, metric and samples: " + line);
      }
      for (int i = 3; i < fields.length; i++) {
        results.add(
            Plan.named(fields[0]),
            Stack.valueOf(fields[1]),
            Metric.valueOf(fields[2]),
            Double.parseDouble(fields[i]));
      }
    }
    return results;
  }

  void write(Path file) throws IOException {
    List<String> lines = new ArrayList<>(List.of(FORMAT + version));
    samples.forEach(
        (key, values) -> {
          var line = new StringBuilder(key.measured.name() + "\t" + key.stack + "\t" + key.metric);
          values.forEach(value -> line.append('\t').append(value.floatValue()));
          lines.add(line.toString());
        });
    Files.write(file, lines);
  }

  void add(Case measured, Stack stack, Metric metric, double sample) {
    if (stack != Stack.ENGINE || metric == Metric.ALLOCATED) {
      Key key = new Key(measured, stack, metric);
      samples.computeIfAbsent(key, absent -> new ArrayList<>()).add(sample);
    }
  }

  /**
   * Charges each turn with the mean of the collector's pauses in place of its own. Most turns have
   * none, so a median would otherwise leave the collector out, in favour of the JVMs.
   */
  void spreadPauses() {
    samples.forEach(
        (key, rates) -> {
          List<Double> paused = all(key.measured, key.stack, Metric.PAUSED);
          if (key.metric == Metric.RATE && !paused.isEmpty()) {
            double mean = paused.stream().mapToDouble(share -> share).average().orElseThrow();
            for (int i = 0; i < rates.size(); i++) {
              rates.set(i, rates.get(i) * (1 - mean) / (1 - paused.get(i)));
            }
          }
        });
  }

  Optional<Figure> find(Case measured, Stack stack, Metric metric) {
    return Figure.of(all(measured, stack, metric));
  }

  Optional<Figure> ratio(Case measured, Metric metric, Stack ours, Stack theirs) {
    return ratio(all(measured, ours, metric), all(measured, theirs, metric));
  }

  /** Divides within each round, where both sides met the machine in the same state. */
  static Optional<Figure> ratio(List<Double> top, List<Double> bottom) {
    return Figure.of(
        IntStream.range(0, Math.min(top.size(), bottom.size()))
            .mapToObj(round -> top.get(round) / bottom.get(round))
            .toList());
  }

  List<Double> all(Case measured, Stack stack, Metric metric) {
    return samples.getOrDefault(new Key(measured, stack, metric), List.of());
  }
}
