import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/** Connects to itself with the JVM's default TLS, and says whose that is. */
public final class Plain {
  private Plain() {}

  public static void main(String[] arguments) throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (var listener = SSLServerSocketFactory.getDefault().createServerSocket(0, 0, loopback);
        var client = SSLSocketFactory.getDefault().createSocket(loopback, listener.getLocalPort());
        var server = listener.accept()) {
      server.setSoTimeout(60_000);
      var session = CompletableFuture.supplyAsync(((SSLSocket) client)::getSession);
      ((SSLSocket) server).startHandshake();
      System.out.println(
          session.get().getProtocol() + " by " + SSLContext.getDefault().getProvider().getName());
    }
  }
}
