package org.mortisetls.conformance;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.function.Executable;
import org.opentest4j.TestAbortedException;

/** What each check of each algorithm found. Its string form has a line per algorithm. */
final class Report {
  /** How a check ended. */
  enum Verdict {
    /** The provider did what the contract says. */
    PASSED,
    /** The kit has nothing to check the algorithm against. */
    SKIPPED,
    /** The provider broke the contract. */
    FAILED
  }

  /**
   * The outcome of one check.
   *
   * @param algorithm the kind and name, such as {@code group x25519}
   * @param library the library that computes the algorithm
   * @param check the name of the check
   * @param problem why the check failed or was skipped
   */
  record Result(String algorithm, String library, String check, @Nullable Throwable problem) {
    /** Returns how the check ended. */
    Verdict verdict() {
      if (problem == null) {
        return Verdict.PASSED;
      }
      return problem instanceof TestAbortedException ? Verdict.SKIPPED : Verdict.FAILED;
    }

    void rethrow() {
      if (problem instanceof TestAbortedException skipped) {
        throw skipped;
      }
      if (problem != null) {
        throw new AssertionError(algorithm + ", " + check + ": " + problem, problem);
      }
    }
  }

  private final String provider;
  private final List<Result> results = new CopyOnWriteArrayList<>();

  Report(String provider) {
    this.provider = provider;
  }

  Result run(Checklist checklist, String name, Executable check) {
    Throwable problem = null;
    try {
      check.execute();
    } catch (Throwable thrown) {
      problem = thrown;
    }
    Result result = new Result(checklist.algorithm(), checklist.library(), name, problem);
    results.add(result);
    return result;
  }

  /** Returns the results that ended with {@code verdict}, in the order in which they ran. */
  List<Result> results(Verdict verdict) {
    return results.stream().filter(result -> result.verdict() == verdict).toList();
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("Provider " + provider);
    results.stream()
        .collect(Collectors.groupingBy(Result::algorithm, LinkedHashMap::new, Collectors.toList()))
        .forEach((algorithm, checks) -> describe(algorithm, checks, text));
    return text.toString();
  }

  private static void describe(String algorithm, List<Result> checks, StringBuilder text) {
    long passed = checks.stream().filter(check -> check.verdict() == Verdict.PASSED).count();
    text.append(
        "%n  %-36s %d/%d passed  %s"
            .formatted(algorithm, passed, checks.size(), checks.get(0).library));
    for (Result check : checks) {
      if (check.problem != null) {
        text.append(
            "%n    %s %s: %s".formatted(check.verdict(), check.check, check.problem.getMessage()));
      }
    }
  }
}
