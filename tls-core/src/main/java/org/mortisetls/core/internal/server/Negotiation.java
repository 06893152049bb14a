package org.mortisetls.core.internal.server;

import static org.mortisetls.api.ProtocolVersion.TLS_1_3;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.internal.wire.WireReader;

/** Decides how to answer one TLS 1.3 ClientHello (RFC 8446 section 4.1.1). */
final class Negotiation {
  private static final int COOKIE_LENGTH = 16;

  /** Beyond these, RFC 8446 section 4.1.2 lets the second hello change nothing that we act on. */
  private static final CodeList MAY_CHANGE =
      CodeList.of(
          ExtensionType.KEY_SHARE,
          ExtensionType.EARLY_DATA,
          ExtensionType.COOKIE,
          ExtensionType.PRE_SHARED_KEY);

  private final ServerContext context;
  private final Handshake handshake;
  private final ClientRequest request;
  private final Extensions extensions;

  Negotiation(ServerContext context) {
    this.context = context;
    this.handshake = context.handshake();
    this.request = context.request();
    this.extensions = request.extensions();
  }

  State answer() throws TlsException {
    checkHello();
    PskSelection psks = new PskSelection(context);
    if (!handshake.terms().retried) {
      handshake.select(psks.preferredSuite(context.commonSuites(TLS_1_3)));
      context.selectProtocol();
    }
    Map<Integer, byte[]> shares =
        extensions.parse(ExtensionType.KEY_SHARE, KeyShareEntry::readAll).orElse(Map.of());
    if (psks.skipsKeyExchange()) { // After a retry too: the modes still bind (section 4.2.9).
      return psks.select(psk -> new ServerFlow(context, null).start(psk));
    }
    if (!extensions.has(ExtensionType.KEY_SHARE)) {
      throw new TlsException(
          Incompatibility.NO_COMMON_PSK, "the client offers no key exchange either");
    }
    KeyExchange exchange = chooseGroup(shares.keySet());
    byte[] share = shares.get(exchange.group().code());
    if (share == null) {
      return requestRetry(exchange.group());
    }
    return psks.select(
        psk -> new ServerFlow(context, new ServerFlow.ClientShare(exchange, share)).start(psk));
  }

  /** RFC 8446 sections 4.1.2, 4.2.9 and 9.2; RFC 9001 section 8. */
  private void checkHello() throws TlsException {
    ClientHello hello = request.hello();
    if (hello.legacyVersion() != ProtocolVersion.TLS_1_2.code()) {
      throw new TlsException(Misbehavior.WRONG_LEGACY_VERSION, CodeList.hex(hello.legacyVersion()));
    }
    if (!hello.compression().equals(ClientHello.NULL_COMPRESSION)) {
      throw new TlsException(Misbehavior.WRONG_COMPRESSION);
    }
    request.wishes().checkCompression(extensions);
    if (request.psks().isPresent()) {
      require(ExtensionType.PSK_KEY_EXCHANGE_MODES);
    } else {
      require(ExtensionType.SIGNATURE_ALGORITHMS);
    }
    if (request.psks().isEmpty()
        || extensions.has(ExtensionType.SUPPORTED_GROUPS)
        || extensions.has(ExtensionType.KEY_SHARE)) {
      require(ExtensionType.SUPPORTED_GROUPS);
      require(ExtensionType.KEY_SHARE);
    }
    if (handshake.quic().isPresent()) {
      handshake
          .engine()
          .peerTransportParameters(
              extensions.require(ExtensionType.QUIC_TRANSPORT_PARAMETERS, WireReader::rest));
      if (hello.sessionId().length > 0) {
        throw new TlsException(
            Misbehavior.QUIC_VIOLATION, "the client asks for compatibility mode");
      }
    }
    if (extensions.flag(ExtensionType.EARLY_DATA)) {
      handshake.engine().earlyData(EarlyDataStatus.REJECTED);
    }
  }

  private void require(int extension) throws TlsException {
    if (!extensions.has(extension)) {
      throw Extensions.missing(extension);
    }
  }

  /**
   * Takes our best group that the client sent a share for. A round trip is spent only if there is
   * none, or to get a post-quantum group in place of a plain curve.
   */
  private KeyExchange chooseGroup(Set<Integer> shared) throws TlsException {
    List<KeyExchange> common = context.commonGroups(TLS_1_3);
    KeyExchange best = common.get(0);
    boolean curveWillDo = handshake.terms().retried || !best.group().isPostQuantum();
    return common.stream()
        .filter(
            exchange ->
                shared.contains(exchange.group().code())
                    && (curveWillDo || exchange.group().isPostQuantum()))
        .findFirst()
        .orElse(best);
  }

  /** RFC 8446 section 4.1.4. */
  private State requestRetry(NamedGroup group) {
    Suite suite = handshake.terms().suite();
    Extensions.Builder wanted =
        new Extensions.Builder().put(ExtensionType.KEY_SHARE, out -> out.u16(group.code()));
    if (context.opener().allowsCookie()) {
      wanted.put(
          ExtensionType.COOKIE,
          out -> out.opaque16(handshake.settings().randomBytes(COOKIE_LENGTH)));
    }
    Extensions asked =
        wanted.put(ExtensionType.SUPPORTED_VERSIONS, out -> out.u16(TLS_1_3.code())).build();
    handshake.transcript().add(request.hello().message());
    handshake.transcript().collapse(suite.hash());
    ServerFlow flow = new ServerFlow(context, null);
    Message sent =
        flow.sendHello(ServerHello.retryRequest(request.hello().sessionId(), suite.id(), asked));
    flow.skipEarlyRecords();
    handshake.terms().retried = true;
    return new ExpectSecondHello(context, sent);
  }

  private record ExpectSecondHello(ServerContext first, Message retryRequest)
      implements State.Expecting {
    @Override
    public State receive(Message message) throws TlsException {
      ClientHello received = ClientHello.parse(message);
      first.handshake().engine().requireMessageBoundary();
      return first
          .opener()
          .open(
              received,
              second -> {
                checkUnchanged(first.request().hello(), second);
                checkAnswered(ServerHello.parse(retryRequest).extensions(), second.extensions());
                ClientRequest request = new ClientRequest(second);
                new PskSelection(first).checkKeptIn(request);
                return new Negotiation(
                        new ServerContext(
                            first.handshake(), first.settings(), first.opener(), request))
                    .answer();
              });
    }

    private static void checkUnchanged(ClientHello first, ClientHello second) throws TlsException {
      if (!Arrays.equals(first.random(), second.random())
          || !Arrays.equals(first.sessionId(), second.sessionId())
          || !first.suites().equals(second.suites())) {
        throw new TlsException(
            Misbehavior.CHANGED_AFTER_RETRY, "the random, the session id or the suites");
      }
      for (int type : ExtensionType.KNOWN.toList()) {
        if (!MAY_CHANGE.contains(type)
            && !first.extensions().agreesWith(second.extensions(), type)) {
          throw new TlsException(Misbehavior.CHANGED_AFTER_RETRY, "extension " + type);
        }
      }
    }

    /** RFC 8446 sections 4.2.2, 4.2.8 and 4.2.10. */
    private static void checkAnswered(Extensions asked, Extensions second) throws TlsException {
      if (second.has(ExtensionType.EARLY_DATA)) {
        throw new TlsException(Misbehavior.CHANGED_AFTER_RETRY, "it offers early data");
      }
      if (!asked.agreesWith(second, ExtensionType.COOKIE)) {
        throw new TlsException(Misbehavior.COOKIE_MISMATCH);
      }
      Set<Integer> shared =
          second.require(ExtensionType.KEY_SHARE, KeyShareEntry::readAll).keySet();
      if (!shared.equals(Set.of(asked.require(ExtensionType.KEY_SHARE, WireReader::u16)))) {
        throw new TlsException(
            Misbehavior.KEY_SHARE_REQUIRED,
            "the second hello must have the one share that we asked for");
      }
    }
  }
}
