package org.mortisetls.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings the tables in performance.md, and the chart beside it, in line with a run's results. */
final class Manual {
  private static final String CAPTION = "Measured on Mortise ";

  private Manual() {}

  /** Takes the results of the two plans. The tables of a plan that has none stay as they are. */
  static void update(Path docs, Path standard, Path more) throws IOException {
    if (!Files.exists(standard) && !Files.exists(more)) {
      throw new IOException("there is no " + standard + "; run bin/bench with no argument first");
    }
    Path file = docs.resolve("performance.md");
    String page = Files.readString(file);
    if (Files.exists(standard)) {
      Results results = Results.read(standard);
      page = withTables(page, Tables.standard(results), "");
      Files.writeString(docs.resolve("performance.svg"), Chart.of(results));
      System.out.println(Targets.judge(results));
    }
    if (Files.exists(more)) {
      Results results = Results.read(more);
      page = withTables(page, Tables.more(results), CAPTION + results.version + ":\n\n");
    }
    Files.writeString(file, page);
  }

  /** Puts each table below its line {@code <!-- table: name -->}, in place of the one there. */
  private static String withTables(String page, Map<String, String> tables, String caption) {
    String updated = page;
    for (var table : tables.entrySet()) {
      String marker = "<!-- table: " + table.getKey() + " -->\n";
      if (!updated.contains(marker)) {
        throw new IllegalArgumentException("the page lacks the line " + marker.strip());
      }
      updated =
          updated.replaceFirst(
              Pattern.quote(marker) + "(" + CAPTION + ".*\n\n)?(\\|.*\n)*",
              Matcher.quoteReplacement(marker + caption + table.getValue()));
    }
    return updated;
  }
}
