package org.mortisetls.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.Security;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.jsse.provider.BouncyCastleJsseProvider;
import org.conscrypt.Conscrypt;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.jsse.MortiseProvider;

/**
 * A JSSE provider on key and trust managers.
 *
 * @param trust the provider of the trust manager
 * @param crypto the provider whose key objects it works with, so that none is converted while timed
 */
record JsseLibrary(Provider jsse, Provider trust, Provider crypto) implements Library {
  static Library sunJsse(NamedGroup group) {
    configure(group);
    Provider jsse = Security.getProvider("SunJSSE");
    return new JsseLibrary(jsse, jsse, Security.getProvider("SunEC"));
  }

  static Library mortise(NamedGroup group) {
    configure(group);
    return new JsseLibrary(
        new MortiseProvider(), Security.getProvider("SunJSSE"), Security.getProvider("SunEC"));
  }

  static Library bouncyCastle(NamedGroup group) {
    configure(group);
    Provider crypto = new BouncyCastleProvider();
    Provider jsse = new BouncyCastleJsseProvider(crypto);
    return new JsseLibrary(jsse, jsse, crypto);
  }

  static Library conscrypt(NamedGroup group) {
    configure(group);
    Provider provider = Conscrypt.newProviderBuilder().provideTrustManager(true).build();
    return new JsseLibrary(provider, provider, provider);
  }

  /** Java 17 has no API for these. A benchmark has its JVM to itself. */
  private static void configure(NamedGroup group) {
    System.setProperty("jdk.tls.namedGroups", group.toString());
    System.setProperty("jdk.tls.server.newSessionTicketCount", String.valueOf(Engines.TICKETS));
  }

  @Override
  public Engines clients(X509Certificate root) throws IOException, GeneralSecurityException {
    KeyStore roots = KeyStore.getInstance("PKCS12");
    roots.load(null, null);
    roots.setCertificateEntry("root", root);
    var managers = TrustManagerFactory.getInstance("PKIX", trust);
    managers.init(roots);
    SSLContext context = SSLContext.getInstance(Engines.PROTOCOL, jsse);
    context.init(new KeyManager[0], managers.getTrustManagers(), new SecureRandom());

    return adjusted(Engines.clients(context));
  }

  @Override
  public Engines servers(Pki.Leaf leaf) throws GeneralSecurityException {
    var key = (PrivateKey) KeyFactory.getInstance("EC", crypto).translateKey(leaf.key());
    SSLContext context = SSLContext.getInstance(Engines.PROTOCOL, jsse);
    context.init(
        new KeyManager[] {new OneKey(leaf.certificate(), key)},
        new TrustManager[0],
        new SecureRandom());

    return adjusted(Engines.servers(context));
  }

  private Engines adjusted(Engines engines) {
    return jsse.getName().equals("Conscrypt") ? new ConscryptEngines(engines) : engines;
  }

  private record ConscryptEngines(Engines plain) implements Engines {
    private static final ThreadLocal<ByteBuffer> ALERT =
        ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(Plan.LARGE + 1024));

    @Override
    public SSLEngine create(String host) {
      SSLEngine engine = plain.create(host);
      if (!engine.getUseClientMode()) {
        Conscrypt.setUseSessionTickets(engine, true);
        // It looks for keys of the kinds that its TLS 1.2 suites name, whatever the version.
        engine.setEnabledCipherSuites(new String[] {"TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256"});
      }
      return engine;
    }

    /**
     * Each engine holds a pipe, and the finalizer is too late to keep descriptors from running out.
     */
    @Override
    public void release(SSLEngine engine) {
      engine.closeOutbound();
      try {
        engine.wrap(
            ByteBuffer.allocate(0), ALERT.get().clear()); // It lets go only once that is out.
        engine.closeInbound();
      } catch (SSLException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
