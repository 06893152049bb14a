package org.mortisetls.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings the tables in performance.md, and the chart beside it, in line with a run's results. */
final class Manual {
  private Manual() {}

  /** Takes the folder of the manual, and the results. */
  public static void main(String[] arguments) throws IOException {
    Path docs = Path.of(arguments[0]);
    Results results = Results.read(Path.of(arguments[1]));
    Path page = docs.resolve("performance.md");
    Files.writeString(page, withTables(Files.readString(page), results));
    Files.writeString(docs.resolve("performance.svg"), Chart.of(results));
  }

  /** Puts each table below its line {@code <!-- table: name -->}, in place of the one there. */
  static String withTables(String page, Results results) {
    String updated = page;
    for (var table : Tables.all(results).entrySet()) {
      String marker = "<!-- table: " + table.getKey() + " -->\n";
      if (!updated.contains(marker)) {
        throw new IllegalArgumentException("the page lacks the line " + marker.strip());
      }
      updated =
          updated.replaceFirst(
              Pattern.quote(marker) + "(\\|.*\n)*",
              Matcher.quoteReplacement(marker + table.getValue()));
    }
    return updated;
  }
}
