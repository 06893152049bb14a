package org.mortisetls.interop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.mortisetls.core.trust.KeyPin;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;

/** Headless Chromium, with all its settings in a profile of its own. */
final class Chromium {
  private Chromium() {}

  /**
   * Returns what the browser prints for the page at {@code host}. It resolves that name alone, only
   * through the DNS-over-HTTPS server at {@code resolverPort}, and trusts the key {@code pin}.
   */
  static String load(String host, int port, int resolverPort, KeyPin pin, Path profile)
      throws IOException {
    Files.writeString(
        Files.createDirectories(profile).resolve("Local State"),
        """
        {"dns_over_https": {"mode": "secure", "templates": "https://%s:%d/dns-query"}}
        """
            .formatted(Loopback.HOST, resolverPort));
    ProcessBuilder browser =
        Program.command(
            "chromium",
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--no-proxy-server",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            // It does not start as root otherwise.
            System.getProperty("user.name").equals("root") ? List.of("--no-sandbox") : List.of(),
            "--user-data-dir=" + profile,
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE " + host + ", EXCLUDE " + Loopback.HOST,
            "--ignore-certificate-errors-spki-list=" + pin.toString().replace("sha256/", ""),
            "--dump-dom",
            "https://" + host + ":" + port + "/");
    browser.environment().put("HOME", profile.toString());
    return Program.run(browser, Duration.ofMinutes(2));
  }
}
