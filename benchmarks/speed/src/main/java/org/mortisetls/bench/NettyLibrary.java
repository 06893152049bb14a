package org.mortisetls.bench;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.OpenSslContextOption;
import io.netty.handler.ssl.OpenSslSessionContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.ReferenceCountUtil;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;

/** Netty's tcnative on BoringSSL, with reference counting, which spares it the finalizers. */
record NettyLibrary(NamedGroup group) implements Library {
  @Override
  public Engines clients(X509Certificate root, Pki.@Nullable Leaf own) throws SSLException {
    SslContextBuilder client =
        SslContextBuilder.forClient().trustManager(root).endpointIdentificationAlgorithm("HTTPS");
    if (own != null) {
      client.keyManager(own.key(), own.certificate());
    }
    return new Counted(build(client));
  }

  @Override
  public Engines servers(Pki.Leaf leaf, @Nullable X509Certificate clientRoot) throws SSLException {
    SslContextBuilder server = SslContextBuilder.forServer(leaf.key(), leaf.certificate());
    if (clientRoot != null) {
      server.trustManager(clientRoot).clientAuth(ClientAuth.REQUIRE);
    } else {
      server.trustManager(leaf.certificate()); // Unused, but it would load all the JDK's roots.
    }
    SslContext context = build(server);
    ((OpenSslSessionContext) context.sessionContext()).setTicketKeys();
    return new Counted(context);
  }

  private SslContext build(SslContextBuilder builder) throws SSLException {
    return builder
        .sslProvider(SslProvider.OPENSSL_REFCNT)
        .keyStoreType("JKS") // Stretching a password for PKCS #12 would slow down each set-up.
        .protocols(Engines.PROTOCOL)
        .sessionCacheSize(Engines.CACHED_SESSIONS)
        .option(OpenSslContextOption.GROUPS, new String[] {group.toString()})
        .build();
  }

  private record Counted(SslContext context) implements Engines {
    @Override
    public SSLEngine create(String host) {
      return context.isClient()
          ? context.newEngine(ByteBufAllocator.DEFAULT, host, 443)
          : context.newEngine(ByteBufAllocator.DEFAULT);
    }

    @Override
    public void release(SSLEngine engine) {
      ReferenceCountUtil.release(engine);
    }
  }
}
