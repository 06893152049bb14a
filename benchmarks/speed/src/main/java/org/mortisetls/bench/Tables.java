package org.mortisetls.bench;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.bench.Run.ALLOCATED;
import static org.mortisetls.bench.Run.SCORE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mortisetls.bench.Results.Figure;

/** The results as Markdown tables. A subject with no figures has no row. */
final class Tables {
  /** The stacks, rustls and the floors, in the order of the rows. */
  static final List<String> SUBJECTS =
      Stream.of(
              Arrays.stream(Stack.values()).map(stack -> stack.label),
              Stream.of(Plan.RUSTLS, Plan.ENGINE),
              Plan.OURS.stream().map(Plan::floorOf))
          .flatMap(labels -> labels)
          .toList();

  private static final String NONE = "–";

  private record Column(String title, Function<String, String> cell) {}

  private final Results results;

  private Tables(Results results) {
    this.results = results;
  }

  /** Returns the tables by the names that mark their places in the manual. */
  static Map<String, String> all(Results results) {
    Tables tables = new Tables(results);
    Map<String, String> all = new LinkedHashMap<>();
    all.put("handshakes", tables.handshakes());
    all.put("ends", tables.ends());
    all.put("records", tables.records());
    all.put("memory", tables.memory());
    all.put("threads", tables.threadsAndStart());
    all.put("add-ons", tables.addOns());
    all.put("hpke", tables.hpke());
    all.put("ratios", tables.ratios());
    return all;
  }

  static String withError(Optional<Figure> figure) {
    return figure
        .map(
            found ->
                number(found.mean())
                    + (found.error() == 0
                        ? ""
                        : String.format(
                            Locale.ROOT, " ±%.0f%%", 100 * found.error() / found.mean())))
        .orElse(NONE);
  }

  static String number(double value) {
    return String.format(Locale.ROOT, value < 10 ? "%.2f" : "%,.0f", value);
  }

  /** Returns the records a second on the kind of buffer that suits {@code subject} better. */
  static Optional<Figure> bestRecords(Results results, int size, String subject) {
    return Stream.of(false, true)
        .flatMap(direct -> results.find(Plan.recordCase(size, direct), subject, SCORE).stream())
        .max(Comparator.comparingDouble(Figure::mean));
  }

  private String handshakes() {
    return table(
        SUBJECTS,
        Arrays.stream(Kind.values()).map(kind -> rate(kind.title, kind.label, 1)).toList());
  }

  private String ends() {
    return table(
        SUBJECTS,
        Arrays.stream(Kind.values())
            .map(
                kind ->
                    new Column(
                        kind.title,
                        subject -> pair(kind.label, subject, "clientMicros", "serverMicros")))
            .toList());
  }

  private String records() {
    return table(
        SUBJECTS.stream().filter(subject -> !subject.equals(Plan.ENGINE)).toList(),
        List.of(
            rate("16 KiB, heap, MB/s", Plan.recordCase(Plan.LARGE, false), Plan.LARGE / 1e6),
            rate("16 KiB, direct, MB/s", Plan.recordCase(Plan.LARGE, true), Plan.LARGE / 1e6),
            rate("100 B, heap, 1000/s", Plan.recordCase(Plan.SMALL, false), 1e-3),
            rate("100 B, direct, 1000/s", Plan.recordCase(Plan.SMALL, true), 1e-3)));
  }

  private String memory() {
    return table(
        SUBJECTS,
        List.of(
            count("Full handshake", Kind.FULL.label, ALLOCATED),
            count("Resumed", Kind.RESUMED.label, ALLOCATED),
            count("16 KiB record, heap", Plan.recordCase(Plan.LARGE, false), ALLOCATED),
            count("16 KiB record, direct", Plan.recordCase(Plan.LARGE, true), ALLOCATED),
            new Column(
                "Idle, client / server",
                subject -> pair(Plan.IDLE, subject, "clientHeap", "serverHeap")),
            count("Idle, off the heap", Plan.IDLE, "offHeap")));
  }

  private String threadsAndStart() {
    return table(
        SUBJECTS,
        List.of(
            rate("Full handshakes/s, two threads", Plan.TWO_THREADS, 1),
            new Column(
                "Against one thread",
                subject ->
                    ratio(
                        results.find(Plan.TWO_THREADS, subject, SCORE),
                        results.find(Kind.FULL.label, subject, SCORE))),
            rate("First handshake, ms", Plan.COLD, 1)));
  }

  private String addOns() {
    return table(
        Arrays.stream(Features.Feature.values()).map(feature -> feature.label).toList(),
        List.of(
            new Column(
                "Client, µs",
                subject -> withError(results.find(Plan.FEATURES, subject, "clientMicros"))),
            new Column(
                "Server, µs",
                subject -> withError(results.find(Plan.FEATURES, subject, "serverMicros"))),
            count("Client sends, bytes", Plan.FEATURES, "clientBytes"),
            count("Server sends, bytes", Plan.FEATURES, "serverBytes")));
  }

  private String hpke() {
    return table(
        Arrays.stream(HpkeMessages.Api.values()).map(api -> api.label).toList(),
        List.of(rate("Messages sealed and opened a second", Plan.HPKE, 1)));
  }

  private String ratios() {
    Map<String, Function<String, Optional<Figure>>> rows = new LinkedHashMap<>();
    for (Kind kind : Kind.values()) {
      rows.put(kind.title, subject -> results.find(kind.label, subject, SCORE));
    }
    for (int size : Plan.SIZES) {
      for (boolean direct : List.of(false, true)) {
        String title =
            (size == Plan.LARGE ? "16 KiB" : "100-byte")
                + " records, "
                + (direct ? "direct" : "heap");
        rows.put(title, subject -> results.find(Plan.recordCase(size, direct), subject, SCORE));
      }
    }
    return table(
        List.copyOf(rows.keySet()),
        List.of(
            against(rows, Stack.MORTISE, Stack.SUNJSSE),
            against(rows, Stack.MORTISE_NATIVE, Stack.TCNATIVE)));
  }

  private static Column against(
      Map<String, Function<String, Optional<Figure>>> rows, Stack ours, Stack theirs) {
    return new Column(
        ours.label + " ÷ " + theirs.label,
        row -> {
          Function<String, Optional<Figure>> figure = requireNonNull(rows.get(row));
          return ratio(figure.apply(ours.label), figure.apply(theirs.label));
        });
  }

  private static String ratio(Optional<Figure> top, Optional<Figure> bottom) {
    return withError(top.flatMap(figure -> bottom.map(figure::over)));
  }

  private Column rate(String title, String name, double factor) {
    return new Column(
        title,
        subject ->
            withError(results.find(name, subject, SCORE).map(figure -> figure.times(factor))));
  }

  private Column count(String title, String name, String metric) {
    return new Column(title, subject -> whole(name, subject, metric));
  }

  private String pair(String name, String subject, String first, String second) {
    String start = whole(name, subject, first);
    return start.equals(NONE) ? NONE : start + " / " + whole(name, subject, second);
  }

  private String whole(String name, String subject, String metric) {
    return results
        .find(name, subject, metric)
        .map(figure -> String.format(Locale.ROOT, "%,.0f", figure.mean()))
        .orElse(NONE);
  }

  private static String table(List<String> rows, List<Column> columns) {
    StringBuilder body = new StringBuilder();
    for (String row : rows) {
      List<String> cells = columns.stream().map(column -> column.cell.apply(row)).toList();
      if (!cells.stream().allMatch(NONE::equals)) {
        body.append(line(row, cells));
      }
    }
    return body.isEmpty()
        ? ""
        : line("", columns.stream().map(Column::title).toList())
            + "|---|"
            + "--:|".repeat(columns.size())
            + "\n"
            + body;
  }

  private static String line(String head, List<String> cells) {
    return "| " + head + " | " + String.join(" | ", cells) + " |\n";
  }
}
