package org.mortisetls.jsse;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.ProviderException;
import java.security.Security;
import java.util.List;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.jsse.internal.ContextSpi;
import org.mortisetls.jsse.internal.jetty.AlpnCheck;

/**
 * The security provider "Mortise", whose contexts run on standard key and trust managers. It need
 * not be installed.
 * <!-- given: KeyManager[] keyManagers, TrustManager[] trustManagers -->
 *
 * <pre>{@code
 * SSLContext context = SSLContext.getInstance("TLS", new MortiseProvider());
 * context.init(keyManagers, trustManagers, null);
 * }</pre>
 *
 * <p>It offers the {@link SSLContext} algorithms {@code TLS} (also called {@code SSL}), {@code
 * TLSv1.3}, {@code TLSv1.2} and {@code Default}. Clients of {@code TLSv1.2} enable only that
 * version by default. If the provider is installed and cannot make a context, as with no crypto
 * provider or an old Bouncy Castle, {@code SSLContext.getInstance} throws a {@link
 * ProviderException} with the reason, and does not go on to another provider.
 *
 * <h2>Managers and sessions</h2>
 *
 * <p>These contexts do what SunJSSE's do, even where Mortise's native API is stricter.
 *
 * <ul>
 *   <li>An {@code X509ExtendedTrustManager} gets the engine or socket with its handshake session,
 *       and its verdict is final. It must check the name itself, as the JDK's does. For a plain
 *       {@code X509TrustManager}, Mortise checks the name by the JDK's rules if endpoint
 *       identification is on. It also holds the chain to the enabled signature schemes and the
 *       algorithm constraints.
 *   <li>A client sends SNI for a host name that has a dot, and for no other unless you set one.
 *   <li>Protocols and suites that Mortise lacks are passed over in a list.
 *   <li>A second {@code init} reaches the factories and listening sockets that the context has
 *       already made.
 *   <li>A resumed session keeps its creation time, and under TLS 1.2 its id. A client's keeps its
 *       values too. When a cached TLS 1.3 session ends, so do those that were resumed from it, and
 *       perhaps other descendants of the same full handshake. {@code invalidate} ends all their
 *       tickets, but closes no connection.
 *   <li>A server's tickets are stateless, so its context lists no session for them, and values that
 *       you store after the handshake do not reach the next connection. A session with values from
 *       the handshake, or with algorithm constraints, is listed, and resumes only while it is
 *       cached.
 *   <li>Algorithm constraints see the peer's key share, and a hybrid share as its halves. A TLS 1.3
 *       server passes over a share that they bar. Otherwise the handshake ends with
 *       insufficient_security.
 *   <li>A key that cannot be exported signs through the installed JCA providers. For a PKCS#11
 *       token, install SunPKCS11 and set {@code javax.net.ssl.keyStore=NONE}, {@code
 *       javax.net.ssl.keyStoreType=PKCS11}, and the PIN as {@code javax.net.ssl.keyStorePassword}.
 * </ul>
 *
 * <p>Most FTPS servers require a data connection to resume the session of the control connection. A
 * client socket offers that session if it goes to another port of the same server, and its thread
 * last wrote to an open socket that was layered without {@code autoClose}, as Commons Net's control
 * connection is. The widespread workaround that reaches into {@code sessionHostPortCache} by
 * reflection works too.
 *
 * <h2>Properties</h2>
 *
 * <p>A context reads these when it is initialized. ROLE stands for {@code client} or {@code
 * server}.
 *
 * <dl>
 *   <dt>{@code javax.net.ssl.keyStore}, with {@code Password}, {@code Type} and {@code Provider}
 *   <dd>The key of {@code Default}.
 *   <dt>{@code javax.net.ssl.trustStore}, with the same
 *   <dd>The roots of {@code Default}, and of {@code init(keys, null, null)}.
 *   <dt>{@code jdk.tls.namedGroups}
 *   <dd>The groups, in order. List {@code X25519MLKEM768} to keep it. The optional groups are used
 *       only if this or {@code setNamedGroups} lists them.
 *   <dt>{@code jdk.tls.ROLE.protocols}, {@code jdk.tls.ROLE.cipherSuites}, {@code
 *       jdk.tls.ROLE.SignatureSchemes}
 *   <dd>What that role enables by default.
 *   <dt>{@code jdk.tls.disabledAlgorithms}, {@code jdk.certpath.disabledAlgorithms} (security
 *       properties)
 *   <dd>Both remove versions, suites, groups and schemes by name, and curves by {@code EC keySize}
 *       too. Only the first can name a suite by its cipher or its hash. Of the rules with {@code
 *       usage}, those for {@code HandshakeSignature} remove schemes. After a plain {@code
 *       X509TrustManager}, the peer's chain must pass the rules on names, curves and key sizes in
 *       both lists. An extended manager applies them itself.
 *   <dt>{@code jdk.tls.maxCertificateChainLength}, {@code
 *       jdk.tls.ROLE.maxInboundCertificateChainLength}
 *   <dd>The most certificates that a peer may send. A role's own property comes first. The default
 *       is 10, but 8 for a server from JDK 25 on.
 *   <dt>{@code jdk.tls.maxHandshakeMessageSize}
 *   <dd>The largest handshake message that a peer may send. The default is 32,768 bytes, which a
 *       long post-quantum chain can exceed.
 *   <dt>{@code jdk.tls.keyLimits} (a security property)
 *   <dd>Our TLS 1.3 key changes before the limit, and after 64 GiB at the latest. A peer whose key
 *       reaches the limit is asked to change it.
 *   <dt>{@code javax.net.ssl.sessionCacheSize}, {@code jdk.tls.server.sessionTicketTimeout}
 *   <dd>How many sessions each role keeps, and for how many seconds. The default is 20,480
 *       sessions, for 24 hours.
 *   <dt>{@code jdk.tls.server.enableSessionTicketExtension}, {@code
 *       jdk.tls.server.newSessionTicketCount}
 *   <dd>Whether a server's tickets are stateless, as they are by default, and how many follow a
 *       full TLS 1.3 handshake: two by default, where SunJSSE sends one.
 *   <dt>{@code jdk.tls.client.enableSessionTicketExtension}
 *   <dd>If this is false, a client takes no tickets, so only TLS 1.2 sessions resume.
 *   <dt>{@code jdk.tls.allowLegacyMasterSecret}, {@code jdk.tls.allowLegacyResumption}, {@code
 *       jdk.tls.useExtendedMasterSecret}
 *   <dd>Whether TLS 1.2 peers without the extended master secret are accepted, whether a client
 *       that checks the name resumes their sessions, and whether we use it ourselves. All are true
 *       by default.
 *   <dt>{@code sun.security.ssl.allowLegacyHelloMessages}
 *   <dd>Whether a TLS 1.2 peer without renegotiation_info is accepted, as it is by default.
 *   <dt>{@code jsse.enableSNIExtension}, {@code jdk.tls.client.enableCAExtension}, {@code
 *       jdk.tls.client.useCompatibilityMode}
 *   <dd>These work as in SunJSSE.
 * </dl>
 *
 * <p>Connections of any context, including one on a config, also follow {@code
 * com.sun.net.ssl.requireCloseNotify}, {@code jdk.tls.acknowledgeCloseNotify} and {@code
 * jdk.tls.trustNameService}.
 *
 * <h2>How a socket ends</h2>
 *
 * <p>The sockets of {@link Jsse#context(org.mortisetls.core.ClientConfig) a context on a config}
 * end in the same way, but neither send nor answer user_canceled.
 *
 * <ul>
 *   <li>If the stream ends between records without close_notify, a read returns -1. With {@code
 *       com.sun.net.ssl.requireCloseNotify=true} it throws an {@code SSLException}.
 *   <li>If the peer ends its direction under TLS 1.2, that ends ours too, as only TLS 1.3 has a
 *       half-close. Under TLS 1.3, {@code close} sends user_canceled before close_notify, and a
 *       peer that does so ends both directions. During the handshake that is a failure.
 *   <li>After a timeout the socket stays usable. Any other failure of a read or of the handshake
 *       closes it, and a reset is thrown as the {@code SocketException} that it is.
 *   <li>{@code close} lets another thread's write finish. It gives up after {@code SO_LINGER} or,
 *       if that is not set, once the write has not moved for five seconds.
 *   <li>On a socket that was layered without {@code autoClose}, {@code close} reads up to the
 *       peer's close_notify and no further, so that plain text can follow. It waits as long as the
 *       socket's timeout allows. If there is none, a TLS 1.3 peer gets two seconds. It cannot end a
 *       blocked read, as that takes closing the socket underneath.
 * </ul>
 */
public final class MortiseProvider extends Provider {
  private static final long serialVersionUID = 1L;

  /** The name under which an installed provider is found. */
  public static final String NAME = "Mortise";

  /** Creates the provider, whose cryptography is what {@link CryptoProvider#find()} picks. */
  public MortiseProvider() {
    this(CryptoProvider::find);
  }

  /** Creates the provider on the given cryptography. */
  public MortiseProvider(CryptoProvider crypto) {
    this(() -> crypto);
  }

  /** The search waits for the first context, as the JDK makes providers while it starts. */
  private MortiseProvider(Supplier<CryptoProvider> crypto) {
    super(NAME, "0.2", "Mortise TLS 1.3 and 1.2");
    offer("TLS", List.of("SSL"), () -> ContextSpi.forManagers(crypto.get(), TLS_1_3));
    offer("TLSv1.3", List.of(), () -> ContextSpi.forManagers(crypto.get(), TLS_1_3));
    offer("TLSv1.2", List.of(), () -> ContextSpi.forManagers(crypto.get(), TLS_1_2));
    offer("Default", List.of(), () -> ContextSpi.fromSystemProperties(crypto.get()));
  }

  private void offer(String algorithm, List<String> aliases, Callable<ContextSpi> factory) {
    putService(
        new Service(this, "SSLContext", algorithm, ContextSpi.class.getName(), aliases, null) {
          @Override
          public Object newInstance(@Nullable Object unused) throws NoSuchAlgorithmException {
            try {
              ContextSpi context = factory.call();
              AlpnCheck.warnIfJettyLacksOurProcessor();
              return context;
            } catch (Exception | LinkageError | ServiceConfigurationError e) {
              String message = "Mortise cannot make the " + algorithm + " SSLContext: " + reason(e);
              // The JDK answers a NoSuchAlgorithmException by trying the next provider.
              if (aLaterProviderCanMake(algorithm)) {
                throw new ProviderException(message, e);
              }
              throw new NoSuchAlgorithmException(message, e);
            }
          }
        });
  }

  private static String reason(Throwable failure) {
    return failure instanceof LinkageError
        ? "a jar that it needs is missing, or is of another version (" + failure + ")"
        : Objects.toString(failure.getMessage(), failure.toString());
  }

  /** Is false if this provider is not installed, or if a broken key store stops all providers. */
  @SuppressWarnings("ReferenceEquality") // A provider's equals compares its properties.
  private boolean aLaterProviderCanMake(String algorithm) {
    return Stream.of(Security.getProviders())
        .dropWhile(installed -> installed != this)
        .skip(1)
        .anyMatch(later -> canMake(later, algorithm));
  }

  private static boolean canMake(Provider provider, String algorithm) {
    try {
      SSLContext.getInstance(algorithm, provider);
      return true;
    } catch (NoSuchAlgorithmException e) {
      return false;
    }
  }
}
