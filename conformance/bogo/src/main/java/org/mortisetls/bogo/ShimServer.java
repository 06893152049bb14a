package org.mortisetls.bogo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.KeyFileException;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;

/**
 * The one JVM that plays every test. The launcher sends a token, a count and its arguments, each
 * ended by a zero byte, and gets back a line with its exit status and its error output.
 */
public final class ShimServer {
  private static final int FAILED = 1;
  private static final int UNIMPLEMENTED = 89;

  /** Fails a test even if it expects a failure. */
  private static final int BROKEN = 90;

  /** Arguments name key files, so other users of the machine may not send any. */
  private final String token = UUID.randomUUID().toString();

  private final PrintStream missingFeatures;

  private ShimServer(PrintStream missingFeatures) {
    this.missingFeatures = missingFeatures;
  }

  /** Prints the port and the token, and serves. The argument is the log of missing features. */
  public static void main(String[] arguments) throws IOException {
    ExecutorService threads = Executors.newCachedThreadPool();
    try (PrintStream log = new PrintStream(arguments[0], ISO_8859_1);
        ServerSocket listener =
            new ServerSocket(0, 0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      ShimServer server = new ShimServer(log);
      System.out.println(listener.getLocalPort() + " " + server.token);
      while (true) {
        Socket launcher = listener.accept();
        threads.execute(() -> server.serve(launcher));
      }
    }
  }

  private void serve(Socket launcher) {
    try (launcher) {
      InputStream in = new BufferedInputStream(launcher.getInputStream());
      if (!readField(in).equals(token)) {
        throw new IOException("its token is wrong");
      }
      List<String> arguments = new ArrayList<>();
      for (int left = Integer.parseInt(readField(in)); left > 0; left--) {
        arguments.add(readField(in));
      }
      launcher
          .getOutputStream()
          .write((play(arguments).replace('\n', ' ') + "\n").getBytes(ISO_8859_1));
    } catch (IOException e) {
      System.err.println("A launcher was not served: " + e.getMessage());
    }
  }

  private static String readField(InputStream in) throws IOException {
    StringBuilder field = new StringBuilder();
    for (int next = in.read(); next != 0; next = in.read()) {
      if (next < 0) {
        throw new EOFException("its arguments are cut short");
      }
      field.append((char) next);
    }
    return field.toString();
  }

  private String play(List<String> arguments) {
    try {
      new Scenario(arguments).play();
      return "0";
    } catch (MissingFeatureException e) {
      missingFeatures.println(e.getMessage());
      return String.valueOf(UNIMPLEMENTED);
    } catch (TlsException e) {
      // No input from a peer may cause an exception that the engine did not mean to throw.
      boolean crash =
          e.reason() == LocalFailure.INTERNAL_ERROR
              && e.getCause() != null
              && !(e.getCause() instanceof CallbackRefusal);
      return (crash ? BROKEN : FAILED) + " <" + e.reason().name() + "> " + e.getMessage();
    } catch (ConfigException e) {
      return FAILED + " <CONFIG> " + e.getMessage();
    } catch (KeyFileException e) {
      return FAILED + " <KEY_FILE> " + e.getMessage();
    } catch (IOException | RuntimeException e) {
      return BROKEN + " " + e + " at " + Arrays.toString(e.getStackTrace());
    }
  }
}
