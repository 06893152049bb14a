package org.mortisetls.cli.io;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Text in aligned columns. Columns of numbers are aligned to the right. */
public final class Table {
  private final List<List<Object>> rows = new ArrayList<>();

  /** Starts a table with its headings. */
  public Table(Object... headings) {
    add(headings);
  }

  /** Adds a row, which has a cell for each heading. */
  public void add(Object... cells) {
    rows.add(List.of(cells));
  }

  @Override
  public String toString() {
    String format =
        IntStream.range(0, rows.get(0).size())
            .mapToObj(this::format)
            .collect(Collectors.joining("  "));
    return rows.stream()
        .map(row -> format.formatted(row.toArray()).stripTrailing() + "\n")
        .collect(Collectors.joining());
  }

  private String format(int column) {
    int width =
        rows.stream().mapToInt(row -> row.get(column).toString().length()).max().orElseThrow();
    boolean numbers = rows.get(rows.size() - 1).get(column) instanceof Number;
    return (numbers ? "%" : "%-") + width + "s";
  }
}
