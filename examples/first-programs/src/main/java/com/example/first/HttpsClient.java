package com.example.first;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.trust.TrustRoots;

/** Fetches a server's front page. Without a file of roots it trusts the system's. */
public final class HttpsClient {
  private HttpsClient() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 2 && args.length != 3) {
      System.err.println("usage: HttpsClient HOST PORT [ROOTS]");
      System.exit(2);
    }
    String host = args[0];
    int port = Integer.parseInt(args[1]);
    TrustRoots roots = args.length == 3 ? TrustRoots.load(Path.of(args[2])) : TrustRoots.system();
    ClientConfig config =
        ClientConfig.builder().trust(roots).applicationProtocols("http/1.1").build();

    try (TlsStream tls = TlsStream.client(config, host, new Socket(host, port))) {
      String request = "GET / HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
      tls.output().write(request.getBytes(US_ASCII));
      tls.input().transferTo(System.out);
    }
  }
}
