package org.mortisetls.netty;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.security.Security;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** The program that {@link NettySuiteIT} starts inside its network namespace. */
final class SuiteRunner {
  /** A run with fewer has skipped what it should not. */
  private static final int LEAST_CASES = 300;

  private SuiteRunner() {}

  public static void main(String[] arguments) {
    // A few of Netty's tests do not ask which provider to use, and take the first.
    Security.insertProviderAt(EngineSuite.MORTISE, 1);
    var listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(
                    selectClass(EngineSuite.BothEnds.class),
                    selectClass(EngineSuite.AsClient.class),
                    selectClass(EngineSuite.AsServer.class))
                .configurationParameter("junit.jupiter.execution.timeout.default", "60 s")
                .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                .configurationParameter(
                    "junit.jupiter.execution.parallel.mode.classes.default", "concurrent")
                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                .configurationParameter(
                    "junit.jupiter.execution.parallel.config.fixed.parallelism", "3")
                .build(),
            listener);
    TestExecutionSummary summary = listener.getSummary();
    var out = new PrintWriter(System.out, true, Charset.defaultCharset());
    summary.printFailuresTo(out, 12);
    out.printf(
        "Passed %d of Netty's cases; %d failed, and %d were skipped by Netty or excluded.%n",
        summary.getTestsSucceededCount(),
        summary.getTotalFailureCount(),
        summary.getTestsAbortedCount());
    boolean passed =
        summary.getTotalFailureCount() == 0 && summary.getTestsSucceededCount() >= LEAST_CASES;
    System.exit(passed ? 0 : 1);
  }
}
