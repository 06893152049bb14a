package org.mortisetls.bench;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.OpenSslContextOption;
import io.netty.handler.ssl.OpenSslSessionContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.ReferenceCountUtil;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.mortisetls.api.NamedGroup;

/** Netty's tcnative on BoringSSL, with reference counting, which spares it the finalizers. */
record NettyLibrary(NamedGroup group) implements Library {
  @Override
  public Engines clients(X509Certificate root) throws SSLException {
    return new Counted(
        build(
            SslContextBuilder.forClient()
                .trustManager(root)
                .endpointIdentificationAlgorithm("HTTPS")));
  }

  @Override
  public Engines servers(Pki.Leaf leaf) throws SSLException {
    SslContext context = build(SslContextBuilder.forServer(leaf.key(), leaf.certificate()));
    ((OpenSslSessionContext) context.sessionContext()).setTicketKeys();
    return new Counted(context);
  }

  private SslContext build(SslContextBuilder builder) throws SSLException {
    return builder
        .sslProvider(SslProvider.OPENSSL_REFCNT)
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
