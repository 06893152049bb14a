package org.mortisetls.jsse;

import static javax.net.ssl.SSLEngineResult.HandshakeStatus.NEED_UNWRAP;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.HandshakeCompletedEvent;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLProtocolException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Closing before a handshake ends, and user_canceled. The other end is always SunJSSE. */
@ParameterizedClass(name = "{0} {1}")
@MethodSource("org.mortisetls.jsse.Stack#withVersions")
class CancellationTest {
  private static final String USER_CANCELED = "1503030002015a";
  private static final String CLOSE_NOTIFY = "15030300020100";

  private final String version;
  private final SSLContext context;
  private final SSLContext jdk = Stack.JDK.context(Pki.SERVER_KEYS);

  CancellationTest(Stack stack, String version) throws Exception {
    this.version = version;
    context = stack.context(Pki.SERVER_KEYS);
  }

  private static String take(ByteBuffer records) {
    byte[] bytes = new byte[records.remaining()];
    records.get(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Returns a client whose hello nobody has answered. */
  private Pair afterTheHello() throws Exception {
    Pair pair = new Pair(context, jdk, version).begin();
    pair.client.run();
    take(pair.server.inbox);
    return pair;
  }

  private SSLSocket socketOn(MemorySocket plain) throws Exception {
    plain.far.engine.setUseClientMode(false);
    var socket = (SSLSocket) context.getSocketFactory().createSocket(plain, Pki.HOST, 443, true);
    socket.setEnabledProtocols(new String[] {version});
    return socket;
  }

  @Test
  void closeOutboundCancelsAndLeavesTheOtherDirectionOpen() throws Exception {
    Pair pair = afterTheHello();
    pair.client.engine.closeOutbound();
    pair.client.run();
    assertEquals(USER_CANCELED + CLOSE_NOTIFY, take(pair.server.inbox));
    assertFalse(pair.client.engine.isInboundDone());
    assertEquals(NEED_UNWRAP, pair.client.engine.getHandshakeStatus());
  }

  @Test
  void aServerThatHasClosedStillGetsTheDataThatFollowsTheClientsFinished() throws Exception {
    assumeTrue(version.equals("TLSv1.3"));
    Pair pair = new Pair(jdk, context, version).begin();
    pair.client.run();
    pair.server.run();
    pair.client.run();
    pair.client.send("on its way");
    pair.server.engine.closeOutbound();
    pair.server.run();
    assertEquals("on its way", pair.server.text());
  }

  @Test
  void closeNotifyAloneIsAnErrorInAHandshake() throws Exception {
    Pair pair = afterTheHello();
    pair.client.deliver(ByteBuffer.wrap(HexFormat.of().parseHex(CLOSE_NOTIFY)));
    String message = assertThrows(SSLProtocolException.class, pair.client::run).getMessage();
    assertTrue(message.contains("close_notify"), message);
    pair.client.run();
    assertEquals(CLOSE_NOTIFY, take(pair.server.inbox));
  }

  @Test
  void aServerThatSendsAlertsIsNotSaidToLackTls() throws Exception {
    assumeTrue(context.getProvider() instanceof MortiseProvider);
    for (String canceled : List.of(USER_CANCELED, "")) {
      Pair pair = afterTheHello();
      pair.client.deliver(ByteBuffer.wrap(HexFormat.of().parseHex(canceled + CLOSE_NOTIFY)));
      String message = assertThrows(SSLException.class, pair.client::run).getMessage();
      assertEquals(
          !canceled.isEmpty(), message.contains("The server canceled the handshake"), message);
      assertFalse(message.contains("may not speak TLS"), message);
    }
  }

  @Test
  void closingASocketHasThePeerCloseItsDirectionToo() throws Exception {
    var plain = new MemorySocket(jdk.createSSLEngine(), 443);
    SSLSocket socket = socketOn(plain);
    socket.getOutputStream().write('!');
    socket.close();
    plain.runFarEnd();
    assertEquals("!", plain.far.text());
    assertTrue(plain.far.engine.isOutboundDone());
    assertFalse(plain.farHasFailed);
  }

  @Test
  void aSocketThatThePeerClosesEndsBothOfOurDirections() throws Exception {
    var plain = new MemorySocket(context.createSSLEngine(), 443);
    plain.far.engine.setUseClientMode(false);
    try (var socket = (SSLSocket) jdk.getSocketFactory().createSocket(plain, Pki.HOST, 443, true)) {
      socket.setEnabledProtocols(new String[] {version});
      socket.startHandshake();
    }
    plain.runFarEnd();
    assertTrue(plain.far.engine.isInboundDone() && plain.far.engine.isOutboundDone());
    assertFalse(plain.farHasFailed);
  }

  @Test
  void aClientThatMayCreateNoSessionSendsAnAlert() throws Exception {
    Pair pair = new Pair(context, jdk, version);
    pair.client.engine.setEnableSessionCreation(false);
    assertThrows(SSLHandshakeException.class, pair.client.engine::beginHandshake);
    pair.client.run();
    assertEquals("15030300020228", take(pair.server.inbox));

    var plain = new MemorySocket(jdk.createSSLEngine(), 443);
    SSLSocket socket = socketOn(plain);
    socket.setEnableSessionCreation(false);
    plain.farIsSilent = true;
    assertThrows(SSLHandshakeException.class, socket::startHandshake);
    assertEquals("15030300020228", take(plain.far.inbox));
  }

  /** HttpsURLConnection does this to a socket whose factory has already run the handshake. */
  @Test
  void aSecondStartHandshakeKeepsTheConnectionAndTellsTheListeners() throws Exception {
    assumeTrue(version.equals("TLSv1.2"));
    var plain = new MemorySocket(jdk.createSSLEngine(), 443);
    SSLSocket socket = socketOn(plain);
    socket.startHandshake();
    var told = new CompletableFuture<HandshakeCompletedEvent>();
    socket.addHandshakeCompletedListener(told::complete);
    socket.startHandshake();
    assertThrows(SocketTimeoutException.class, socket.getInputStream()::read); // SunJSSE goes on.
    plain.runFarEnd();
    plain.far.send("!");
    assertEquals('!', socket.getInputStream().read());
    assertEquals(version, told.get().getSession().getProtocol());
  }
}
