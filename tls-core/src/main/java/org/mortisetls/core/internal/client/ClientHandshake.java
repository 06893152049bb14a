package org.mortisetls.core.internal.client;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;
import static org.mortisetls.core.internal.handshake.State.expect;
import static org.mortisetls.core.internal.spi.MessageType.SERVER_HELLO;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.handshake.Engine;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.Paused;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.schedule.Transcript;
import org.mortisetls.core.internal.session.Psk;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.spi.ClientAuthenticationSeam;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.session.PskMode;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;

/**
 * The start of a client's handshake, before the version is known.
 *
 * <pre>
 * ClientHello  --&gt;   sendClientHello
 * (early data) --&gt;   installEarlyKeys
 * &lt;--  ServerHello   readServerHello, which goes on in {@link Tls13Client} or {@link Tls12Client}
 * </pre>
 */
public final class ClientHandshake {
  private final Handshake handshake;
  private final ClientSettings settings;
  private final ClientSessions sessions;
  private final List<String> protocols;
  private final ClientHelloSeam.Offer helloAddon;
  private final ClientAuthenticationSeam.Offer authenticationAddon;

  /** These are read once, as an identity source may change them at any time. */
  private final List<CertificateType> ownTypes;

  private ClientHandshake(
      Handshake handshake,
      ClientSettings settings,
      ServerName name,
      List<String> protocols,
      ClientHelloSeam.Offer helloAddon) {
    this.protocols = protocols;
    this.handshake = handshake;
    this.settings = settings;
    this.sessions = new ClientSessions(settings, name, handshake.quicVersion());
    List<CertificateType> types = settings.common().identities().certificateTypes();
    this.ownTypes = List.copyOf(types.size() < 2 ? types : new LinkedHashSet<>(types));
    this.helloAddon = helloAddon;
    handshake.engine().secrets().wipeAtEnd(helloAddon::wipe);
    ClientAuthenticationSeam authentication = settings.authenticationSeam();
    this.authenticationAddon =
        authentication == null
            ? ClientAuthenticationSeam.Offer.NONE
            : authentication.start(handshake.environment(), name);
    handshake.engine().secrets().wipeAtEnd(authenticationAddon::wipe);
  }

  /** Sends the first flight, once an add-on has looked up what it needs. */
  public static State start(
      Engine engine, ClientSettings settings, ServerName name, int port, List<String> protocols)
      throws TlsException {
    engine.configure(settings.common());
    engine.diagnostics().wanted(name);
    Handshake handshake = new Handshake(engine, settings.common());
    if (handshake.speaks(TLS_1_3) != handshake.speaks(TLS_1_2)) {
      // If only one version is on offer, its rules hold for the records before the ServerHello too.
      handshake.selectVersion(handshake.speaks(TLS_1_3) ? TLS_1_3 : TLS_1_2);
    }
    State.Next<ClientHelloSeam.Offer> hello =
        addon ->
            new ClientHandshake(handshake, settings, name, protocols, addon).sendClientHello(name);
    ClientHelloSeam seam = settings.helloSeam();
    return seam == null
        ? hello.with(ClientHelloSeam.Offer.PLAIN)
        : Paused.until(
            seam.start(handshake.environment(), name, port), LocalFailure.INTERNAL_ERROR, hello);
  }

  /** RFC 8446 section 4.1.2, RFC 5246 section 7.4.1.2. */
  private State sendClientHello(ServerName name) throws TlsException {
    Optional<ServerName> outerName = helloAddon.outerName();
    Session session = takeSession(outerName.isPresent()).orElse(null);
    Session tls13Session =
        session != null && suiteOf(session).id().version() == TLS_1_3 ? session : null;
    Session tls12Session = tls13Session == null ? session : null;
    // An outer hello makes the shares public, so they ignore the group remembered for the hidden
    // server.
    KeyShares shares =
        KeyShares.first(
            handshake,
            settings,
            tls13Session == null || outerName.isPresent() ? 0 : tls13Session.handle().group());
    List<Psk> psks = psks(tls13Session);
    boolean earlyData = tls13Session != null && admitsEarlyData(tls13Session);

    ClientHelloWriter writer = new ClientHelloWriter(this, shares, tls12Session);
    ClientHello hello =
        authenticationAddon.amend(writer.own(name, outerName.isPresent()), !psks.isEmpty());
    if (earlyData) {
      hello = hello.edit(extensions -> extensions.flag(ExtensionType.EARLY_DATA));
    }
    Hellos.Offer own = new Hellos.Offer(hello, new Transcript(), name, psks, tls12Session, false);
    boolean earlyRecords = earlyData || authenticationAddon.earlyIdentity().isPresent();
    Hellos.Offer outer =
        outerName.isEmpty()
            ? null
            : new Hellos.Offer(
                writer.outer(outerName.get(), psks, earlyRecords),
                new Transcript(),
                outerName.get(),
                List.of(),
                null,
                true);
    Hellos hellos = Hellos.complete(this, own, outer, shares, null);

    Message sent = hellos.sent().hello().message();
    handshake.engine().diagnostics().offered(hellos.own().hello());
    handshake.padHandshakeTo(helloAddon.paddingBlock());
    handshake
        .records()
        .ifPresentOrElse(
            records -> records.writer().queueFirstHello(sent),
            () -> handshake.transport().send(sent));
    if (earlyData) {
      installEarlyKeys(hellos.own(), requireNonNull(tls13Session));
    }
    AddonClient.sendEarlyCertificate(this, hellos.own());
    return expectServerHello(hellos);
  }

  private Optional<Session> takeSession(boolean hidden) {
    // Offering psk_ke would let the server resume without a key exchange.
    if (!authenticationAddon.admitsPsks()
        || settings.common().pskModes().contains(PskMode.PSK_ONLY)) {
      handshake
          .trace()
          .note(
              () ->
                  "not resuming: "
                      + (authenticationAddon.admitsPsks()
                          ? "the config has PskMode.PSK_ONLY"
                          : "an add-on rules it out"));
      return Optional.empty();
    }
    Optional<Session> session =
        sessions.take(
            handshake.trace(),
            suite ->
                handshake.speaks(suite.id().version())
                    && handshake.carries(suite)
                    && (!hidden || suite.id().version() == TLS_1_3));
    session.ifPresent(found -> handshake.wipeAtEnd(found.secret()));
    return session;
  }

  private List<Psk> psks(@Nullable Session session) {
    List<Psk> psks = new ArrayList<>();
    if (session != null) { // It comes first, as only the first can carry early data.
      psks.add(Psk.resuming(session.handle().ticket(), session, suiteOf(session).id().hash()));
    }
    if (authenticationAddon.admitsPsks()) {
      psks.addAll(settings.common().externalPsks());
    }
    return psks;
  }

  /**
   * Early data speaks the session's protocol, so we must still offer it (RFC 8446 section 4.2.10).
   */
  private boolean admitsEarlyData(Session session) {
    String protocol = session.early().protocol();
    boolean allowed = session.early().maxEarlyData() > 0;
    boolean admitted =
        settings.earlyData() && allowed && (protocol.isEmpty() || protocols.contains(protocol));
    if (settings.earlyData() && !admitted) {
      handshake
          .trace()
          .note(
              () ->
                  "no early data: "
                      + (allowed
                          ? "we no longer offer the session's ALPN protocol"
                          : "the ticket does not allow it"));
    }
    return admitted;
  }

  /** Installs the keys under which the application may now write (RFC 8446 section 4.2.10). */
  private void installEarlyKeys(Hellos.Offer offer, Session session) {
    EarlySecret early = handshake.wipeAtEnd(new EarlySecret(suiteOf(session), session.secret()));
    sendCompatibilityRecord();
    handshake.writeWith(on(offer).earlyTraffic(early));
    handshake
        .records()
        .ifPresent(records -> records.writer().allowEarlyData(session.early().maxEarlyData()));
    handshake.quic().ifPresent(quic -> quic.recall(session.early().transport()));
    handshake.transport().reportEarlyData(EarlyDataStatus.OFFERED);
    // The application needs to know which protocol its early data must speak.
    String protocol = session.early().protocol();
    handshake.publish(
        negotiate(offer, early.suite()).withProtocol(protocol.isEmpty() ? null : protocol));
  }

  State expectServerHello(Hellos hellos) {
    return expect(SERVER_HELLO, message -> readServerHello(hellos, message));
  }

  /**
   * Learns the version (RFC 8446 sections 4.1.3 and 4.2.1). The message may be a HelloRetryRequest.
   */
  private State readServerHello(Hellos hellos, Message message) throws TlsException {
    ServerHello hello = ServerHello.parse(message);
    if (hello.isRetryRequest() && hellos.retryRequest() != null) {
      throw new TlsException(Misbehavior.UNEXPECTED_MESSAGE, "a second HelloRetryRequest");
    }
    return selectedVersion(hellos, hello) == TLS_1_3
        ? Tls13Client.start(this, hellos, hello, message)
        : Tls12Client.start(this, hellos.sent(), hello, message);
  }

  private ProtocolVersion selectedVersion(Hellos hellos, ServerHello hello) throws TlsException {
    ClientHello sent = hellos.sent().hello();
    Optional<Integer> selected =
        hello.extensions().parse(ExtensionType.SUPPORTED_VERSIONS, WireReader::u16);
    if (selected.isPresent()) {
      if (!sent.offers(TLS_1_3)) {
        throw new TlsException(Misbehavior.UNSOLICITED_EXTENSION, "supported_versions");
      }
      if (selected.get() != TLS_1_3.code()) {
        throw new TlsException(
            Misbehavior.UNOFFERED_VERSION,
            settings.common().names().of(Registry.VERSIONS, selected.get()));
      }
      return TLS_1_3;
    }
    if (hellos.retryRequest() != null) {
      throw new TlsException(Misbehavior.CHANGED_AFTER_RETRY, "the version");
    }
    if (hello.isRetryRequest()) {
      throw Extensions.missing(ExtensionType.SUPPORTED_VERSIONS);
    }
    if (hello.legacyVersion() != TLS_1_2.code() || !sent.offers(TLS_1_2)) {
      throw new TlsException(
          Incompatibility.NO_COMMON_VERSION,
          "the server selected "
              + settings.common().names().of(Registry.VERSIONS, hello.legacyVersion())
              + ", and we offered "
              + settings.common().versions()
              + (hello.legacyVersion() < TLS_1_2.code()
                  ? "; versions before TLSv1.2 are obsolete, and never supported"
                  : ""));
    }
    return TLS_1_2;
  }

  // The rest is what the two versions do alike.

  /** Checks that the server selected a suite that we offered, which settles the version. */
  Suite selectSuite(ServerHello hello, ProtocolVersion version) throws TlsException {
    Suite selected =
        settings
            .common()
            .suite(hello.suite())
            .filter(suite -> suite.id().version() == version && handshake.carries(suite))
            .orElseThrow(
                () ->
                    new TlsException(
                        Misbehavior.UNOFFERED_SUITE,
                        settings.common().names().of(Registry.CIPHER_SUITES, hello.suite())
                            + " under "
                            + version));
    handshake.selectVersion(version);
    return selected;
  }

  /** Returns the handshake that runs on one of our hellos. */
  Handshake on(Hellos.Offer offer) {
    return handshake.on(offer.hello(), offer.transcript());
  }

  Negotiated negotiate(Hellos.Offer offer, Suite suite) {
    return Negotiated.of(suite, offer.name(), helloAddon.status());
  }

  /** Returns the verifier for the name in {@code offer}. */
  PeerVerifier verifier(Hellos.Offer offer) throws TlsException {
    return offer.isOuter()
        ? new OuterNameVerifier(handshake.verifier(), helloAddon)
        : handshake.verifier();
  }

  /**
   * Picks the identity that answers a CertificateRequest. A handshake on an outer hello shows none.
   */
  Optional<IdentityChoice> selectIdentity(
      Hellos.Offer offer,
      Negotiated negotiated,
      CertificatePreferences request,
      IdentityChoice.SchemeFinder finder) {
    if (offer.isOuter()) {
      return Optional.empty();
    }

    handshake.publish(negotiated);
    List<Identity> candidates =
        IdentityChoice.candidates(
            handshake, negotiated.version(), negotiated.serverName(), request);
    Optional<IdentityChoice> choice =
        IdentityChoice.among(
            settings.common(),
            candidates,
            CodeList.of(negotiated.ownType().code()),
            request,
            finder);
    handshake
        .trace()
        .note(
            () ->
                choice
                    .map(chosen -> chosen.describe(candidates.size()))
                    .orElse(
                        "no certificate: "
                            + (candidates.isEmpty()
                                ? "the config has no identity"
                                : "none of our "
                                    + candidates.size()
                                    + " identities fits the request")));
    return choice;
  }

  /** Ends a handshake that ran on the outer hello, at the point where it would have succeeded. */
  void requireOwnHello(Hellos.Offer offer) throws TlsException {
    if (offer.isOuter()) {
      throw helloAddon.rejection();
    }
  }

  /** RFC 8446 appendix D.4, RFC 9001 section 8.4. */
  boolean usesCompatibilityMode() {
    return settings.common().middleboxCompatibility()
        && handshake.quic().isEmpty()
        && handshake.speaks(TLS_1_3);
  }

  /** Puts the one ChangeCipherSpec of compatibility mode in front of the next record. */
  void sendCompatibilityRecord() {
    if (usesCompatibilityMode()) {
      handshake.records().orElseThrow().writer().queueCompatibilityRecord();
    }
  }

  private Suite suiteOf(Session session) {
    return settings.common().suite(session.suite()).orElseThrow();
  }

  /**
   * Returns the handshake before it runs on any hello. Its transcript and random are empty: see
   * {@link #on}.
   */
  Handshake handshake() {
    return handshake;
  }

  ClientSettings settings() {
    return settings;
  }

  ClientSessions sessions() {
    return sessions;
  }

  List<CertificateType> ownTypes() {
    return ownTypes;
  }

  ClientHelloSeam.Offer helloAddon() {
    return helloAddon;
  }

  ClientAuthenticationSeam.Offer authenticationAddon() {
    return authenticationAddon;
  }

  /** Returns the ALPN protocols of this connection. */
  List<String> protocols() {
    return protocols;
  }
}
