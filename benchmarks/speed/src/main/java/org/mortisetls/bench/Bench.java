package org.mortisetls.bench;

import java.nio.file.Path;
import java.util.List;

/** The program behind {@code bin/bench}, which describes its arguments. */
final class Bench {
  private Bench() {}

  /** Takes the folder of the manual, one for the output and Mortise's version, then the user's. */
  public static void main(String[] arguments) throws Exception {
    Path docs = Path.of(arguments[0]);
    Path folder = Path.of(arguments[1]);
    List<String> words = List.of(arguments).subList(3, arguments.length);
    Path standard = folder.resolve("results.tsv");
    Path side = folder.resolve("more.tsv");
    if (words.contains("--report")) {
      Manual.update(docs, standard, side);
      return;
    }

    boolean more = words.contains("--more");
    boolean quick = words.contains("--quick");
    String pattern = words.stream().filter(word -> !word.startsWith("-")).findFirst().orElse("");
    Plan plan = (more ? Plan.more() : Plan.standard()).only(pattern);
    Results results = new Results(arguments[2]);
    try (Run run = new Run(plan, Pki.issue(folder.resolve("pki"), Pki.LEAVES), results, quick)) {
      if (words.contains("--profile")) {
        run.profile();
        return;
      }
      // Only a whole run that has finished may replace the results that go into the manual.
      Path file = folder.resolve("partial.tsv");
      try {
        run.measure();
        if (!quick && pattern.isEmpty()) {
          file = more ? side : standard;
        }
      } finally {
        results.write(file);
        (more ? Tables.more(results) : Tables.standard(results))
            .values().stream().filter(table -> !table.isEmpty()).forEach(System.out::println);
        System.out.println(more ? "" : Targets.judge(results));
        System.err.println("The samples are in " + file);
      }
    }
  }
}
