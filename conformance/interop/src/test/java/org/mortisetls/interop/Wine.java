package org.mortisetls.interop;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import org.mortisetls.interop.harness.Peers;
import org.mortisetls.interop.harness.Program;

/** Runs Windows programs, in a network namespace that has nothing but loopback. */
final class Wine {
  private static final Duration LIMIT = Duration.ofMinutes(5);

  private Wine() {}

  /** Returns the name that Wine has for a file. */
  static String path(Path file) {
    return "Z:" + file.toAbsolutePath().toString().replace('/', '\\');
  }

  /** Runs the lines as one batch file in {@code folder}, and returns what they printed. */
  static String run(Path folder, String lines) throws IOException {
    Files.writeString(folder.resolve("run.cmd"), ("@echo off\n" + lines).replace("\n", "\r\n"));
    Path prefix = Peers.winePrefix();
    // Wine's server must end too, or the next run would find it in this namespace.
    String script =
        "ip link set lo up && wine cmd /c run.cmd; status=$?; wineserver -k; wineserver -w; exit $status";
    ProcessBuilder wine =
        Program.command("unshare", "--net", "--map-root-user", "sh", "-c", script)
            .directory(folder.toFile());
    // Proxies and SSL_CERT_FILE would reach the programs.
    wine.environment().keySet().retainAll(Set.of("PATH", "HOME"));
    wine.environment()
        .putAll(
            Map.of(
                "WINEPREFIX",
                prefix.toString(),
                "WINEDEBUG",
                "-all",
                // Wine then offers to download neither .NET nor a browser, and makes no menu
                // entries.
                "WINEDLLOVERRIDES",
                "mscoree=;mshtml=;winemenubuilder.exe=",
                "JAVA_HOME",
                path(Peers.windowsJava())));
    // Other checkouts share the prefix. Closing the channel releases the lock.
    try (var lock =
        FileChannel.open(
            prefix.resolveSibling("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      lock.lock();
      return Program.run(wine, LIMIT).replace("\r", "");
    }
  }

  /** Returns the text of a .reg file that leaves one certificate in a store of the user. */
  static String storeHolding(String store, X509Certificate certificate)
      throws GeneralSecurityException {
    byte[] der = certificate.getEncoded();
    byte[] sha1 = MessageDigest.getInstance("SHA-1").digest(der);
    // Each property has an id, a one and a length. The ids are those of the hash and the
    // certificate.
    ByteBuffer blob =
        ByteBuffer.allocate(24 + sha1.length + der.length).order(ByteOrder.LITTLE_ENDIAN);
    blob.putInt(3).putInt(1).putInt(sha1.length).put(sha1);
    blob.putInt(32).putInt(1).putInt(der.length).put(der);
    String key =
        "HKEY_CURRENT_USER\\Software\\Microsoft\\SystemCertificates\\" + store + "\\Certificates";
    return "[-%s]\r\n\r\n[%s\\%s]\r\n\"Blob\"=hex:%s\r\n\r\n"
        .formatted(
            key,
            key,
            HexFormat.of().withUpperCase().formatHex(sha1),
            HexFormat.ofDelimiter(",").formatHex(blob.array()));
  }
}
