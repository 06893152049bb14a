package org.mortisetls.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.CertificateCompression;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.testing.Intercept;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.trust.Credential;

/** A server compresses each Certificate message once. */
class CompressOnceTest {
  @Test
  void onlyANewChainOrStapleIsCompressed() throws TlsException {
    CertificateCompression zlib = CertificateCompression.zlib();
    AtomicInteger count = new AtomicInteger();
    AtomicReference<Identity> current = new AtomicReference<>();
    ServerConfig server =
        ServerConfig.builder(Peers.PROVIDER)
            .identitySource(request -> List.of(current.get()))
            .certificateCompression(
                Intercept.method(
                    CertificateCompression.class,
                    zlib,
                    "compress",
                    arguments -> {
                      count.incrementAndGet();
                      return zlib.compress((byte[]) arguments[0]);
                    }))
            .build();
    ClientConfig client =
        client()
            .verifier(claim -> completedFuture(List.of()))
            .noResumption()
            .certificateCompression(zlib)
            .build();
    List<Identity> identities =
        List.of(
            Peers.SERVER,
            Peers.identity(KeyAlgorithm.P_256, Peers.NAME),
            Peers.SERVER.withOcspResponse(new byte[] {1}));
    for (ServerConfig config : List.of(server, server, server.toBuilder().build())) {
      for (Identity identity : identities) {
        current.set(identity);
        Credential seen =
            Link.of(client, config).connect().clientInfo().peerCredential().orElseThrow();
        assertEquals(identity.credential().chain(), seen.chain());
        assertEquals(
            identity.credential().ocspResponse().isPresent(), seen.ocspResponse().isPresent());
      }
    }
    assertEquals(identities.size(), count.get());
  }
}
