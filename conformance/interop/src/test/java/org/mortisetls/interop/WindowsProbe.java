package org.mortisetls.interop;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclFileAttributeView;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.FutureTask;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.KeyFiles;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.KeyUse;
import org.mortisetls.core.trust.PeerClaim;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.core.trust.UnknownStatus;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.platform.PlatformVerifier;

/** The Windows half of {@link WindowsIT}. It prints a line for each thing that it tries. */
final class WindowsProbe {
  /** Nothing else listens in the network namespace. */
  static final int CRL_PORT = 8080;

  private WindowsProbe() {}

  public static void main(String[] args) throws Exception {
    serveCrls();
    System.out.println("kind: " + PlatformVerifier.create().kind());
    TrustRoots extraRoots = TrustRoots.load(Path.of("extra.pem"));
    for (String line : Files.readAllLines(Path.of("cases.txt"))) {
      String[] words = line.split(" ", -1);
      PlatformVerifier.Builder verifier =
          PlatformVerifier.builder().unknownStatus(UnknownStatus.valueOf(words[2]));
      if (Boolean.parseBoolean(words[3])) {
        verifier.extraRoots(extraRoots);
      }
      System.out.println(words[0] + ": " + verdict(verifier.build(), Path.of(words[0]), words[1]));
    }
    System.out.println("handshake: " + handshake(Path.of("trusted")));
    System.out.println("refusal: " + handshake(Path.of("revoked-server")));
    Path key = Path.of("written.key");
    KeyFiles.writePrivate(key, new byte[] {1});
    Path plain = Files.write(Path.of("plain.txt"), new byte[] {1});
    for (Path file :
        List.of(key, plain, Path.of("my keys/key.pem"), Path.of("my keys/ca-key.pem"))) {
      System.out.println("others on " + file + ": " + othersWithAccess(file));
    }
  }

  private static String verdict(PeerVerifier verifier, Path folder, String host)
      throws IOException {
    Credential credential = KeyFiles.readCredential(folder.resolve("cert.pem"));
    if (Files.exists(folder.resolve("staple"))) {
      credential = credential.withOcspResponse(Files.readAllBytes(folder.resolve("staple")));
    }
    KeyUse use = KeyUse.DIGITAL_SIGNATURE;
    PeerClaim claim =
        host.equals("client")
            ? PeerClaim.ofClient(credential, use, Instant.now(), CryptoProvider.find())
            : PeerClaim.ofServer(
                ServerName.of(host), credential, use, Instant.now(), CryptoProvider.find());
    try {
      return "a path of " + verifier.verify(claim).toCompletableFuture().join().size();
    } catch (CompletionException e) {
      if (e.getCause() instanceof TlsException refusal) {
        return refusal.reason().name() + " " + refusal.summary();
      }
      throw e;
    }
  }

  /** Returns what the server makes of a connection from a client that asks Windows. */
  private static String handshake(Path folder) throws Exception {
    Identity identity = Identity.load(folder.resolve("cert.pem"), folder.resolve("key.pem"));
    ServerConfig server = ServerConfig.builder().identity(identity).build();
    ClientConfig client = ClientConfig.builder().verifier(PlatformVerifier.create()).build();
    try (ServerSocket listener = Loopback.listen()) {
      var served =
          new FutureTask<>(
              () -> {
                try (TlsStream tls = TlsStream.server(server, Loopback.accept(listener))) {
                  return new String(tls.input().readAllBytes(), UTF_8);
                } catch (TlsException e) {
                  return e.summary();
                }
              });
      new Thread(served).start();
      try (TlsStream tls =
          TlsStream.client(client, WindowsIT.HOST, Loopback.connect(listener.getLocalPort()))) {
        tls.output().write("hello".getBytes(UTF_8));
        tls.shutdownOutput();
        return served.get();
      } catch (TlsException e) {
        return e.reason().name() + " " + served.get();
      }
    }
  }

  private static List<String> othersWithAccess(Path file) throws IOException {
    String owner = Files.getOwner(file).getName();
    return Files.getFileAttributeView(file, AclFileAttributeView.class).getAcl().stream()
        .map(entry -> entry.principal().getName())
        .filter(name -> !name.equals(owner))
        .toList();
  }

  /** Answers each request with the file that it names, until the program ends. */
  @SuppressWarnings(
      "AddressSelection") // Wine crashes in getLoopbackAddress, and this is a literal.
  private static void serveCrls() throws IOException {
    var listener = new ServerSocket(CRL_PORT, 0, InetAddress.getByName(Loopback.HOST));
    Thread server =
        new Thread(
            () -> {
              for (int served = 0; served < 100; served++) {
                try (Socket socket = listener.accept()) {
                  answer(socket);
                } catch (IOException e) {
                  System.out.println("a request for a CRL failed: " + e);
                }
              }
            });
    server.setDaemon(true);
    server.start();
  }

  private static void answer(Socket socket) throws IOException {
    List<String> request =
        new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII))
            .lines()
            .takeWhile(line -> !line.isEmpty())
            .toList();
    byte[] crl = Files.readAllBytes(Path.of(request.get(0).split(" ", -1)[1].substring(1)));
    String head =
        "HTTP/1.0 200 OK\r\nContent-Type: application/pkix-crl\r\nContent-Length: %d\r\n\r\n";
    socket.getOutputStream().write(head.formatted(crl.length).getBytes(US_ASCII));
    socket.getOutputStream().write(crl);
  }
}
