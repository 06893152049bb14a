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
import java.util.function.Function;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.jsse.provider.BouncyCastleJsseProvider;
import org.conscrypt.Conscrypt;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.jsse.MortiseProvider;

/**
 * A JSSE provider on key and trust managers.
 *
 * <p>A new provider passes through an {@code Object}. Otherwise verifying this class would load it,
 * and check its jar's signature, in every stack's new JVM.
 *
 * @param trust the provider of the trust manager
 * @param crypto for a type of key, the provider whose key objects it works with, so that none is
 *     converted while timed
 */
record JsseLibrary(
    Provider jsse, Provider trust, Function<String, Provider> crypto, NamedGroup group)
    implements Library {
  static Library sunJsse(NamedGroup group) {
    Provider jsse = Security.getProvider("SunJSSE");
    return new JsseLibrary(jsse, jsse, JsseLibrary::ofTheJdk, group);
  }

  static Library mortise(NamedGroup group) {
    Object jsse = new MortiseProvider();
    return new JsseLibrary(
        (Provider) jsse, Security.getProvider("SunJSSE"), JsseLibrary::ofTheJdk, group);
  }

  static Library bouncyCastle(NamedGroup group) {
    Object made = new BouncyCastleProvider();
    Provider crypto = (Provider) made;
    Object jsse = new BouncyCastleJsseProvider(crypto);
    return new JsseLibrary((Provider) jsse, (Provider) jsse, type -> crypto, group);
  }

  static Library conscrypt(NamedGroup group) {
    Provider provider = Conscrypt.newProviderBuilder().provideTrustManager(true).build();
    return new JsseLibrary(provider, provider, type -> provider, group);
  }

  /** Java 17 has no API for these. */
  @Override
  public void select() {
    System.setProperty("jdk.tls.namedGroups", group.toString());
    System.setProperty("jdk.tls.server.newSessionTicketCount", String.valueOf(Engines.TICKETS));
  }

  @Override
  public Engines clients(X509Certificate root, Pki.@Nullable Leaf own)
      throws IOException, GeneralSecurityException {
    return adjusted(Engines.clients(context(own, root)));
  }

  @Override
  public Engines servers(Pki.Leaf leaf, @Nullable X509Certificate clientRoot)
      throws IOException, GeneralSecurityException {
    return adjusted(Engines.servers(context(leaf, clientRoot), clientRoot != null));
  }

  private SSLContext context(Pki.@Nullable Leaf own, @Nullable X509Certificate root)
      throws IOException, GeneralSecurityException {
    SSLContext context = SSLContext.getInstance(Engines.PROTOCOL, jsse);
    context.init(
        own == null ? new KeyManager[0] : keyManagers(own),
        root == null ? new TrustManager[0] : trustManagers(root),
        new SecureRandom());
    return context;
  }

  private KeyManager[] keyManagers(Pki.Leaf leaf) throws GeneralSecurityException {
    String type = leaf.key().getAlgorithm();
    var key =
        (PrivateKey) KeyFactory.getInstance(type, crypto.apply(type)).translateKey(leaf.key());
    return new KeyManager[] {new OneKey(leaf.certificate(), key)};
  }

  private TrustManager[] trustManagers(X509Certificate root)
      throws IOException, GeneralSecurityException {
    KeyStore roots = KeyStore.getInstance("PKCS12");
    roots.load(null, null);
    roots.setCertificateEntry("root", root);
    var managers = TrustManagerFactory.getInstance("PKIX", trust);
    managers.init(roots);
    return managers.getTrustManagers();
  }

  private static Provider ofTheJdk(String keyType) {
    return Security.getProvider(keyType.equals("RSA") ? "SunRsaSign" : "SunEC");
  }

  private Engines adjusted(Engines engines) {
    return jsse.getName().equals("Conscrypt") ? new ConscryptEngines(engines) : engines;
  }

  private record ConscryptEngines(Engines plain) implements Engines {
    private static final ThreadLocal<ByteBuffer> ALERT =
        ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(Traffic.LARGE + 1024));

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
