package org.mortisetls.bench;

import static org.mortisetls.bench.Metric.ALLOCATED;
import static org.mortisetls.bench.Metric.CLIENT_MICROS;
import static org.mortisetls.bench.Metric.RATE;
import static org.mortisetls.bench.Metric.SERVER_MICROS;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mortisetls.bench.Results.Figure;

/**
 * The results as Markdown tables, by the names that mark their places in the manual. A row or a
 * column with no figures is left out.
 */
final class Tables {
  private static final String NONE = "–";
  private static final List<Stack> STACKS = List.of(Stack.values());
  private static final List<Stack> OTHERS =
      List.of(Stack.BC, Stack.MANAGERS, Stack.BCJSSE, Stack.JCA, Stack.CONSCRYPT);

  private record Column<R>(String title, Function<R, String> cell) {}

  private final Results results;
  private final Map<String, String> all = new LinkedHashMap<>();

  private Tables(Results results) {
    this.results = results;
  }

  static Map<String, String> standard(Results results) {
    Tables tables = new Tables(results);
    tables.ratios();
    tables.byStack("handshakes", STACKS, tables.handshakes());
    tables.byStack("ends", STACKS, Plan.HANDSHAKES.stream().map(tables::ends));
    tables.byStack("records", STACKS, tables.records());
    tables.byStack(
        "sockets", STACKS, Stream.of(tables.figure("Requests a second", Scenario.SOCKETS, RATE)));
    tables.byStack("allocation", STACKS, tables.allocation());
    tables.byStack(
        "start",
        STACKS,
        Stream.of(
            tables.firstHandshake(),
            tables.figure("With an AOT cache, ms", Scenario.FIRST_WITH_AOT_CACHE, Metric.MILLIS),
            tables.figure("Handshakes/s after five seconds", Scenario.FIVE_SECONDS, RATE),
            tables.figure(
                "Share of the final rate", Scenario.FIVE_SECONDS, Metric.SHARE_OF_FINAL)));
    return tables.all;
  }

  static Map<String, String> more(Results results) {
    Tables tables = new Tables(results);
    tables.byStack(
        "other-handshakes",
        OTHERS,
        Stream.concat(tables.handshakes(), Stream.of(tables.firstHandshake())));
    tables.byStack("other-records", OTHERS, tables.records());
    tables.byStack("other-allocation", OTHERS, tables.allocation());
    tables.threads();
    tables.byStack(
        "idle",
        STACKS,
        Stream.of(
            tables.count("Client", Scenario.IDLE, Metric.CLIENT_HEAP),
            tables.count("Server", Scenario.IDLE, Metric.SERVER_HEAP),
            tables.count("Off the heap", Scenario.IDLE, Metric.OFF_HEAP)));
    tables.addOns();
    tables.trace();
    return tables.all;
  }

  static String withSpread(Optional<Figure> figure) {
    return figure
        .map(
            found ->
                number(found.median())
                    + (found.spread() == 0
                        ? ""
                        : " ±" + Math.round(100 * found.spread() / found.median()) + "%"))
        .orElse(NONE);
  }

  static String number(double value) {
    return String.format(Locale.ROOT, value < 10 ? "%.2f" : "%,.0f", value);
  }

  private void ratios() {
    table(
        "ratios",
        Stream.of(Plan.HANDSHAKES, Plan.RECORDS, List.<Case>of(Scenario.SOCKETS))
            .flatMap(List::stream)
            .toList(),
        Case::title,
        Stream.of(
            ratio("awslc ÷ rustls", Stack.AWSLC, Stack.RUSTLS),
            ratio("awslc ÷ tcnative", Stack.AWSLC, Stack.TCNATIVE),
            ratio("bc ÷ SunJSSE", Stack.BC, Stack.SUNJSSE),
            ratio("bc ÷ its floor", Stack.BC, Stack.BC_FLOOR)));
  }

  private Column<Case> ratio(String title, Stack ours, Stack theirs) {
    return new Column<>(title, row -> withSpread(results.ratio(row, RATE, ours, theirs)));
  }

  private Stream<Column<Stack>> handshakes() {
    return Plan.HANDSHAKES.stream().map(kind -> figure(kind.title(), kind, RATE));
  }

  private Column<Stack> ends(Case kind) {
    return new Column<>(
        kind.title(),
        stack -> {
          String client = whole(kind, stack, CLIENT_MICROS);
          return client.equals(NONE) ? NONE : client + " / " + whole(kind, stack, SERVER_MICROS);
        });
  }

  private Stream<Column<Stack>> records() {
    return Stream.of(Traffic.values())
        .map(
            traffic ->
                new Column<>(
                    traffic.title() + ", " + traffic.unit(),
                    stack ->
                        withSpread(
                            results
                                .find(traffic, stack, RATE)
                                .map(rate -> rate.times(traffic.scale())))));
  }

  private Stream<Column<Stack>> allocation() {
    return Stream.concat(
            Plan.HANDSHAKES.stream(), Stream.of(Traffic.LARGE_HEAP, Traffic.LARGE_DIRECT))
        .map(measured -> count(measured.title(), measured, ALLOCATED));
  }

  private Column<Stack> firstHandshake() {
    return figure("First handshake, ms", Scenario.FIRST_HANDSHAKE, Metric.MILLIS);
  }

  private void threads() {
    byStack(
        "threads",
        STACKS,
        Stream.of(
            figure("Full handshakes/s, two threads", Scenario.TWO_THREADS, RATE),
            new Column<>(
                "Against one thread",
                stack ->
                    withSpread(
                        Results.ratio(
                            results.all(Scenario.TWO_THREADS, stack, RATE),
                            results.all(Kind.FULL, stack, RATE))))));
  }

  private void addOns() {
    table(
        "add-ons",
        Plan.FEATURES,
        Case::title,
        Stream.of(
            onBc("Client, µs", CLIENT_MICROS),
            onBc("Server, µs", SERVER_MICROS),
            new Column<>("Client sends, bytes", row -> whole(row, Stack.BC, Metric.CLIENT_SENT)),
            new Column<>("Server sends, bytes", row -> whole(row, Stack.BC, Metric.SERVER_SENT))));
    table(
        "hpke",
        Plan.HPKE,
        Case::title,
        Stream.of(onBc("Messages sealed and opened a second", RATE)));
  }

  private void trace() {
    table(
        "trace",
        Plan.TRACED,
        Case::title,
        Stream.of(
            ratio("Rate with the trace off ÷ rate without its code", Stack.AWSLC, Stack.UNTRACED),
            new Column<>("Bytes allocated with it off", row -> whole(row, Stack.AWSLC, ALLOCATED)),
            new Column<>("Without its code", row -> whole(row, Stack.UNTRACED, ALLOCATED))));
  }

  private Column<Case> onBc(String title, Metric metric) {
    return new Column<>(title, row -> withSpread(results.find(row, Stack.BC, metric)));
  }

  private Column<Stack> figure(String title, Case measured, Metric metric) {
    return new Column<>(title, stack -> withSpread(results.find(measured, stack, metric)));
  }

  private Column<Stack> count(String title, Case measured, Metric metric) {
    return new Column<>(title, stack -> whole(measured, stack, metric));
  }

  private String whole(Case measured, Stack stack, Metric metric) {
    return results
        .find(measured, stack, metric)
        .map(figure -> String.format(Locale.ROOT, "%,.0f", figure.median()))
        .orElse(NONE);
  }

  private void byStack(String name, List<Stack> rows, Stream<Column<Stack>> columns) {
    table(name, rows, stack -> stack.label, columns);
  }

  private <R> void table(
      String name, List<R> rows, Function<R, String> head, Stream<Column<R>> offered) {
    List<Column<R>> columns =
        offered.filter(column -> !rows.stream().map(column.cell).allMatch(NONE::equals)).toList();
    StringBuilder table = new StringBuilder(line("", columns.stream().map(Column::title).toList()));
    table.append("|---|").append("--:|".repeat(columns.size())).append('\n');
    for (R row : rows) {
      List<String> cells = columns.stream().map(column -> column.cell.apply(row)).toList();
      if (!cells.stream().allMatch(NONE::equals)) {
        table.append(line(head.apply(row), cells));
      }
    }
    all.put(name, columns.isEmpty() ? "" : table.toString());
  }

  private static String line(String head, List<String> cells) {
    return "| " + head + " | " + String.join(" | ", cells) + " |\n";
  }
}
