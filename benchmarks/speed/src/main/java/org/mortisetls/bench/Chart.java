package org.mortisetls.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.mortisetls.bench.Results.Figure;

/** The main results as an SVG image: a panel of bars for each case, with their spreads. */
final class Chart {
  private static final int PANEL_WIDTH = 440;
  private static final int PANEL_HEIGHT = 150;
  private static final int LABEL_WIDTH = 135;
  private static final int BAR_WIDTH = 240;
  private static final int ROW_HEIGHT = 21;
  private static final List<Stack> STACKS =
      List.of(Stack.AWSLC, Stack.RUSTLS, Stack.TCNATIVE, Stack.BC, Stack.SUNJSSE);

  private final StringBuilder svg = new StringBuilder();
  private int panels;

  private Chart() {}

  static String of(Results results) {
    Chart chart = new Chart();
    chart.line(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>",
        2 * PANEL_WIDTH, 5 * PANEL_HEIGHT);
    chart.line("<title>Handshakes and records a second; longer bars are faster</title>");
    chart.line("<rect width='100%%' height='100%%' fill='white'/>");
    for (Kind kind : Kind.values()) {
      chart.panel(
          kind.title() + ": handshakes a second", stack -> results.find(kind, stack, Metric.RATE));
    }
    for (Traffic traffic : Traffic.values()) {
      chart.panel(
          traffic.title() + ": " + traffic.unit(),
          stack ->
              results.find(traffic, stack, Metric.RATE).map(rate -> rate.times(traffic.scale())));
    }
    chart.line("</svg>");
    return chart.svg.toString();
  }

  private void panel(String title, Function<Stack, Optional<Figure>> figures) {
    double longest =
        STACKS.stream()
            .flatMap(stack -> figures.apply(stack).stream())
            .mapToDouble(figure -> figure.median() + figure.spread())
            .max()
            .orElse(1);
    line("<g transform='translate(%d %d)'>", panels % 2 * PANEL_WIDTH, panels / 2 * PANEL_HEIGHT);
    line("<text x='10' y='22' font-weight='bold'>%s</text>", title);
    for (int row = 0; row < STACKS.size(); row++) {
      Stack stack = STACKS.get(row);
      line("<g transform='translate(%d %d)'>", LABEL_WIDTH, 34 + row * ROW_HEIGHT);
      line("<text x='-6' y='12' text-anchor='end'>%s</text>", stack.label);
      figures
          .apply(stack)
          .ifPresentOrElse(
              figure -> bar(figure, BAR_WIDTH / longest, stack == Stack.AWSLC || stack == Stack.BC),
              () -> line("<text y='12' fill='#666'>not available</text>"));
      line("</g>");
    }
    line("</g>");
    panels++;
  }

  private void bar(Figure figure, double scale, boolean ours) {
    Figure drawn = figure.times(scale);
    double end = drawn.median() + drawn.spread();
    line(
        "<rect width='%.1f' height='16' fill='%s'/>", drawn.median(), ours ? "#d9822b" : "#a3b1bf");
    line(
        "<path d='M%.1f 4v8m0-4H%.1fm0-4v8' stroke='black'/>",
        Math.max(0, drawn.median() - drawn.spread()), end);
    line("<text x='%.1f' y='12'>%s</text>", end + 5, Tables.number(figure.median()));
  }

  @FormatMethod
  private void line(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
