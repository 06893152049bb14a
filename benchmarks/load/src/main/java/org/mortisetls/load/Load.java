package org.mortisetls.load;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs the named trials, or all of them, each against a server of its own. */
public final class Load {
  private interface Trial {
    /** Throws unless every condition holds. */
    void run() throws Exception;
  }

  private Load() {}

  /** Takes the names of the trials, and exits with status 1 if one fails. */
  public static void main(String[] names) {
    Map<String, Trial> trials = new LinkedHashMap<>();
    trials.put("connections", OpenConnections::run);
    trials.put("disconnects", AbruptDisconnects::run);
    trials.put("stalls", StalledClients::run);
    trials.put("bulk", BulkTransfer::run);
    if (!trials.keySet().containsAll(List.of(names))) {
      System.err.println("the trials are " + trials.keySet());
      System.exit(2);
    }
    boolean passed = true;
    for (String name : names.length == 0 ? trials.keySet() : List.of(names)) {
      System.out.println("== " + name);
      try {
        Objects.requireNonNull(trials.get(name)).run();
        System.out.println("passed");
      } catch (Exception | AssertionError failure) {
        System.out.println("FAILED: " + failure);
        passed = false;
      }
    }
    System.exit(passed ? 0 : 1);
  }
}
