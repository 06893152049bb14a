package com.example.first;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Optional;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.core.trust.TrustRoots;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfigList;

/** Visits a name that no observer sees, given the base64 value from its DNS HTTPS record. */
public final class EchClient {
  private EchClient() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 5) {
      System.err.println("usage: EchClient HOST PORT ROOTS HIDDEN_NAME ECH_CONFIGS");
      System.exit(2);
    }
    ClientConfig config = ClientConfig.builder().trust(TrustRoots.load(Path.of(args[2]))).build();
    EchConfigList published = EchConfigList.fromBase64(args[4]);

    // If the published key is stale, the server hands out its new one and this is called again.
    Ech.Dialer dialer = () -> new Socket(args[0], Integer.parseInt(args[1]));
    try (TlsStream tls = Ech.connect(config, name -> Optional.of(published), args[3], dialer)) {
      System.out.println("ECH: " + Ech.status(tls.info()));
      tls.input().transferTo(System.out);
    }
  }
}
