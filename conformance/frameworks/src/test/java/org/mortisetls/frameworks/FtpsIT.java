package org.mortisetls.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocket;
import org.apache.commons.net.ftp.FTPSClient;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.interop.harness.Report;

/** Commons Net under the agent, against a server whose data connections must resume a session. */
class FtpsIT {
  @ParameterizedTest
  @CsvSource({"TLSv1.3, stock", "TLSv1.2, stock", "TLSv1.3, reflective", "TLSv1.2, reflective"})
  void dataConnectionsResumeAndTheControlConnectionLeavesTls(
      String version, String client, @TempDir Path folder) throws Exception {
    assumeTrue(
        !Jvm.CONTROL || (version.equals("TLSv1.2") && client.equals("reflective")),
        "SunJSSE does not resume in this case");
    var site = new Site(folder);
    var jvm = new Jvm(site);
    try (Program python = site.pythonServer("ftps_server.py")) {
      String output =
          Jvm.finish(
              jvm.startUnderAgent(
                  jvm.trust(),
                  "--add-opens=java.base/sun.security.ssl=ALL-UNNAMED",
                  "--add-opens=java.base/sun.security.util=ALL-UNNAMED",
                  Jvm.main(Transfers.class),
                  List.of(Report.port(python), version, client)));
      assertEquals(0, python.awaitExit(), python::output);
      assertEquals(
          List.of(
              "STOR " + version + " resumed=True", "RETR " + version + " resumed=True", "cleared"),
          python.output().lines().skip(1).toList());
      assertTrue(output.contains("got the file back: true\n"), output);
      assertTrue(output.contains("in the clear: 221 Bye"), output);
      Jvm.assertCarried(3, "client", output);
    }
  }

  static final class Transfers {
    public static void main(String[] arguments) throws IOException {
      FTPSClient ftp = arguments[2].equals("stock") ? new FTPSClient() : new ReflectiveClient();
      ftp.setTrustManager(null); // The default accepts any certificate that has not expired.
      ftp.setEndpointCheckingEnabled(true);
      ftp.setEnabledProtocols(new String[] {arguments[1]});
      ftp.connect("localhost", Integer.parseInt(arguments[0]));
      ftp.login("user", "password");
      ftp.execPBSZ(0);
      ftp.execPROT("P");
      ftp.enterLocalPassiveMode();
      ftp.setFileType(FTPSClient.BINARY_FILE_TYPE);
      byte[] file = "0123456789".repeat(30_000).getBytes(UTF_8);
      var copy = new ByteArrayOutputStream();
      if (!ftp.storeFile("file", new ByteArrayInputStream(file))
          || !ftp.retrieveFile("file", copy)) {
        throw new IOException(ftp.getReplyString());
      }
      System.out.println("got the file back: " + Arrays.equals(file, copy.toByteArray()));
      ftp.execCCC();
      ftp.quit();
      System.out.println("in the clear: " + ftp.getReplyString());
      ftp.disconnect();
    }
  }

  /** What deployments do to make SunJSSE resume: they file the session under the data port. */
  static final class ReflectiveClient extends FTPSClient {
    @Override
    protected void _prepareDataSocket_(Socket data) throws IOException {
      SSLSession session = ((SSLSocket) _socket_).getSession();
      SSLSessionContext context = session.getSessionContext();
      try {
        Field field = context.getClass().getDeclaredField("sessionHostPortCache");
        field.setAccessible(true);
        Object cache = field.get(context);
        Method put = cache.getClass().getDeclaredMethod("put", Object.class, Object.class);
        put.setAccessible(true);
        for (String host :
            List.of(data.getInetAddress().getHostName(), data.getInetAddress().getHostAddress())) {
          put.invoke(cache, host + ":" + data.getPort(), session);
        }
      } catch (ReflectiveOperationException e) {
        throw new IOException(e);
      }
    }
  }
}
