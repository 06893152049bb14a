package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URL;
import java.net.URLClassLoader;
import java.security.KeyManagementException;
import java.security.Provider;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import org.bouncycastle.crypto.CipherParameters;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.error.CertificateProblem;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.TlsStream;
import org.mortisetls.ech.Ech;
import org.mortisetls.ech.EchConfigLookup;
import org.mortisetls.ech.EchKey;
import org.mortisetls.ech.EchKeys;
import org.mortisetls.ech.EchProblem;
import org.mortisetls.ech.EchStatus;
import org.mortisetls.fixtures.TestCa;
import org.mortisetls.fixtures.TestDns;
import org.mortisetls.fixtures.TestLeaf;
import org.mortisetls.hpke.Hpke;
import org.mortisetls.provider.bc.BouncyCastle;
import org.mortisetls.provider.jca.Jca;
import org.xbill.DNS.Message;
import org.xbill.DNS.Section;

/** ECH from DNS, on key and trust managers. */
class EchPropertyTest {
  private static final String PROPERTY = "mortise.ech";
  private static final String TLS_13 = "TLSv1.3";
  private static final String PUBLIC_NAME = "public.example";
  private static final TestLeaf FRONT = Pki.CA.issue(KeyAlgorithm.P_256, PUBLIC_NAME);

  private final EchKey key = EchKey.generate(PUBLIC_NAME);
  private final EchKeys keys = EchKeys.of(key);

  /** Resolvers are shared by address, and a later test may get this port, so nothing is cached. */
  private final TestDns dns = new TestDns(Pki.HOST + " 0 HTTPS 1 . ech=" + key.configs());

  private final SSLContext server = Jsse.context(serverConfig(FRONT));

  EchPropertyTest() throws Exception {
    dns.beforeAnswering(EchPropertyTest::withoutTtl);
  }

  private static void withoutTtl(Message response) {
    response.removeAllRecords(Section.AUTHORITY);
  }

  @AfterEach
  void stop() {
    System.clearProperty(PROPERTY);
    dns.close();
  }

  private ServerConfig serverConfig(TestLeaf front) throws Exception {
    return ServerConfig.builder()
        .identity(Pki.identity(Pki.SERVER))
        .identity(Pki.identity(front))
        .with(Ech.server(keys))
        .build();
  }

  private SSLContext client(String mode, TrustManager trust) throws Exception {
    System.setProperty(PROPERTY, mode + "," + dns.address());
    return Stack.MORTISE.context(null, trust);
  }

  private static EchStatus status(SSLSession session) {
    return Ech.status(Jsse.info(session).orElseThrow());
  }

  @Test
  void anEngineLooksUpInADelegatedTask() throws Exception {
    var mayAnswer = new CompletableFuture<Boolean>();
    dns.beforeAnswering(response -> mayAnswer.join());
    SSLContext client = client("required", Pki.TRUST);
    Pair pair = new Pair(client, server, TLS_13).begin();
    assertEquals(HandshakeStatus.NEED_TASK, pair.client.engine.getHandshakeStatus());
    assertEquals(0, pair.client.wrap(End.NOTHING).bytesProduced());
    mayAnswer.complete(true);
    pair.settle();
    assertEquals(EchStatus.ACCEPTED, status(pair.client.session()));
    assertEquals(Pki.HOST, pair.client.session().getPeerHost());
    SSLSession again = new Pair(client, server, TLS_13).connect().client.session();
    assertTrue(Jsse.info(again).orElseThrow().isResumed());
  }

  @Test
  void aSocketAsksAboutThePortThatItWasGiven() throws Exception {
    dns.publish("_8443._https." + Pki.HOST + " 0 HTTPS 1 . ech=" + key.configs());
    try (var listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
        var plain = new Socket(listener.getInetAddress(), listener.getLocalPort());
        Socket accepted = listener.accept();
        var socket =
            (SSLSocket)
                client("required", Pki.TRUST)
                    .getSocketFactory()
                    .createSocket(plain, Pki.HOST, 8443, true)) {
      var serving = new FutureTask<>(() -> TlsStream.server(serverConfig(FRONT), accepted));
      new Thread(serving).start();
      socket.startHandshake();
      assertEquals(EchStatus.ACCEPTED, status(socket.getSession()));
      assertEquals(EchStatus.ACCEPTED, Ech.status(serving.get().info()));
    }
  }

  @Test
  void aConfigsLookUpGetsThePortToo() throws Exception {
    EchConfigLookup lookup =
        (name, port) ->
            CompletableFuture.supplyAsync(
                () -> Optional.of(key.configs()).filter(any -> port == 8443));
    SSLContext client =
        Jsse.context(ClientConfig.builder().trust(Pki.roots()).with(Ech.client(lookup)).build());
    Pair pair = new Pair(client.createSSLEngine(Pki.HOST, 8443), server.createSSLEngine(), TLS_13);
    assertEquals(EchStatus.ACCEPTED, status(pair.connect().client.session()));
  }

  private Pair pair(SSLContext client, SSLContext with, String identification) {
    Pair pair = new Pair(client, with, TLS_13);
    pair.client.configure(given -> given.setEndpointIdentificationAlgorithm(identification));
    return pair;
  }

  @ParameterizedTest(name = "plain manager: {0}, identification: {1}")
  @CsvSource({"false, HTTPS", "false, ''", "true, HTTPS", "true, ''"})
  void onlyThePublicNameCanCorrectAStaleConfig(boolean plain, String identification)
      throws Exception {
    SSLContext client = client("where-published", plain ? Pki.plainTrust() : Pki.TRUST);
    keys.replace(List.of(EchKey.generate(PUBLIC_NAME)), List.of());

    Pair misnamed = pair(client, Jsse.context(serverConfig(Pki.SERVER)), identification);
    Pair.Refusal refusal = misnamed.refusedBy(misnamed.client);
    assertEquals(CertificateProblem.NAME_MISMATCH, refusal.reason());
    refusal.assertAlert("bad_certificate");
    Pair untrusted =
        pair(
            client,
            Jsse.context(serverConfig(TestCa.create().issue(KeyAlgorithm.P_256, PUBLIC_NAME))),
            identification);
    assertInstanceOf(
        CertificateException.class, untrusted.refusedBy(untrusted.client).raised().getCause());

    Pair stale = pair(client, server, identification);
    refusal = stale.refusedBy(stale.client);
    assertEquals(EchProblem.ECH_REJECTED, refusal.reason());
    refusal.assertAlert("ech_required");
    assertEquals(
        EchStatus.ACCEPTED,
        status(pair(client, server, identification).connect().client.session()));

    Pair otherContext = pair(client("where-published", Pki.TRUST), server, identification);
    assertEquals(EchProblem.ECH_REJECTED, otherContext.refusedBy(otherContext.client).reason());
  }

  private static void assertSendsNothing(Pair pair, String phrase) {
    var failure = assertThrows(SSLHandshakeException.class, pair::connect);
    assertTrue(failure.getMessage().contains(phrase), failure::getMessage);
    assertEquals(0, pair.client.results.stream().mapToInt(result -> result.bytesProduced()).sum());
  }

  @Test
  void theModesDifferOnlyWhereNoneIsPublishedOrTls13IsOff() throws Exception {
    SSLContext lenient = client("where-published", Pki.TRUST);
    SSLContext strict = client("required", Pki.TRUST);
    assertEquals(
        EchStatus.NONE, status(new Pair(lenient, server, "TLSv1.2").connect().client.session()));
    assertSendsNothing(new Pair(strict, server, "TLSv1.2"), "ECH needs TLS 1.3");
    dns.publish();
    assertEquals(
        EchStatus.GREASE, status(new Pair(lenient, server, TLS_13).connect().client.session()));
    assertSendsNothing(new Pair(strict, server, TLS_13), "none is known for " + Pki.HOST);
    assertSendsNothing(
        new Pair(lenient.createSSLEngine("broken.example", 443), server.createSSLEngine(), TLS_13),
        "SERVFAIL");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "true",
        "required,",
        "required,dns.example",
        "required,127.0.0.1:99999",
        "required,http://127.0.0.1/"
      })
  void aWrongValueIsAnError(String value) {
    System.setProperty(PROPERTY, value);
    String message =
        assertThrows(KeyManagementException.class, () -> Stack.MORTISE.context(null)).getMessage();
    assertTrue(message.contains(PROPERTY), message);
  }

  @Test
  void withoutTheModuleOnlyThePropertyIsAnError() throws Exception {
    URL[] jars =
        Stream.of(
                Jsse.class,
                ClientConfig.class,
                CryptoProvider.class,
                Hpke.class,
                Jca.class,
                BouncyCastle.class,
                CipherParameters.class)
            .map(member -> member.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (var loader = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())) {
      Object crypto = loader.loadClass(BouncyCastle.class.getName()).getMethod("pure").invoke(null);
      var provider =
          (Provider)
              loader
                  .loadClass(MortiseProvider.class.getName())
                  .getConstructor(loader.loadClass(CryptoProvider.class.getName()))
                  .newInstance(crypto);
      SSLContext context = SSLContext.getInstance("TLS", provider);
      context.init(null, new TrustManager[] {Pki.TRUST}, null);
      assertEquals(
          TLS_13, new Pair(context, server, TLS_13).connect().client.session().getProtocol());

      System.setProperty(PROPERTY, "required," + dns.address());
      String message =
          assertThrows(
                  KeyManagementException.class,
                  () -> context.init(null, new TrustManager[] {Pki.TRUST}, null))
              .getMessage();
      assertTrue(message.contains("org.mortisetls:tls-ech-dns"), message);
    }
  }
}
