package org.mortisetls.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mortisetls.bench.Results.Figure;

/** The main results as an SVG image: a panel of bars for each case, with confidence intervals. */
final class Chart {
  private static final int PANEL_WIDTH = 440;
  private static final int PANEL_HEIGHT = 190;
  private static final int LABEL_WIDTH = 135;
  private static final int BAR_WIDTH = 240;
  private static final int ROW_HEIGHT = 21;
  private static final List<String> SUBJECTS =
      Stream.concat(Stack.COMPARED.stream().map(stack -> stack.label), Stream.of(Plan.RUSTLS))
          .toList();

  private final StringBuilder svg = new StringBuilder();
  private int panels;

  private Chart() {}

  static String of(Results results) {
    Chart chart = new Chart();
    chart.line(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>",
        2 * PANEL_WIDTH, 3 * PANEL_HEIGHT);
    chart.line("<title>Handshakes and records a second; longer bars are faster</title>");
    chart.line("<rect width='100%%' height='100%%' fill='white'/>");
    for (Kind kind : Kind.values()) {
      chart.panel(
          kind.title + ": handshakes a second",
          subject -> results.find(kind.label, subject, Run.SCORE));
    }
    chart.panel(
        "16 KiB records: MB a second",
        subject ->
            Tables.bestRecords(results, Plan.LARGE, subject)
                .map(rate -> rate.times(Plan.LARGE / 1e6)));
    chart.panel(
        "100-byte records: thousands a second",
        subject -> Tables.bestRecords(results, Plan.SMALL, subject).map(rate -> rate.times(1e-3)));
    chart.line("</svg>");
    return chart.svg.toString();
  }

  private void panel(String title, Function<String, Optional<Figure>> figures) {
    double longest =
        SUBJECTS.stream()
            .flatMap(subject -> figures.apply(subject).stream())
            .mapToDouble(figure -> figure.mean() + figure.error())
            .max()
            .orElse(1);
    line("<g transform='translate(%d %d)'>", panels % 2 * PANEL_WIDTH, panels / 2 * PANEL_HEIGHT);
    line("<text x='10' y='22' font-weight='bold'>%s</text>", title);
    for (int row = 0; row < SUBJECTS.size(); row++) {
      String subject = SUBJECTS.get(row);
      line("<g transform='translate(%d %d)'>", LABEL_WIDTH, 34 + row * ROW_HEIGHT);
      line("<text x='-6' y='12' text-anchor='end'>%s</text>", subject);
      figures
          .apply(subject)
          .ifPresentOrElse(
              figure -> bar(figure, BAR_WIDTH / longest, subject.startsWith(Stack.MORTISE.label)),
              () -> line("<text y='12' fill='#666'>not available</text>"));
      line("</g>");
    }
    line("</g>");
    panels++;
  }

  private void bar(Figure figure, double scale, boolean ours) {
    Figure drawn = figure.times(scale);
    double end = drawn.mean() + drawn.error();
    line("<rect width='%.1f' height='16' fill='%s'/>", drawn.mean(), ours ? "#d9822b" : "#a3b1bf");
    line(
        "<path d='M%.1f 4v8m0-4H%.1fm0-4v8' stroke='black'/>",
        Math.max(0, drawn.mean() - drawn.error()), end);
    line("<text x='%.1f' y='12'>%s</text>", end + 5, Tables.number(figure.mean()));
  }

  @FormatMethod
  private void line(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
