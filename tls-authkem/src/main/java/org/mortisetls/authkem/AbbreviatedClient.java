package org.mortisetls.authkem;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.client.ClientContext;
import org.mortisetls.core.internal.client.ClientFlow;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificateWishes;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Role;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.handshake.TrustedPeer;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.HandshakeSecret;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.IdentityRequest;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.hpke.Sender;

/** A client's attempt at the abbreviated handshake, in wire order. */
final class AbbreviatedClient {
  private final ClientSeam seam;
  private final KemSteps steps;
  private final Handshake handshake;
  private final KemSteps.Peer server;
  private final Credential stored;
  private final Suite firstSuite;

  /** Kept until the ServerHello, as the length of its secret depends on the suite. */
  private final Sender encapsulation;

  private @Nullable Identity earlyIdentity;

  private AbbreviatedClient(
      ClientSeam seam, KemSteps steps, KemSteps.Peer server, @Nullable Identity earlyIdentity)
      throws TlsException {
    this.seam = seam;
    this.steps = steps;
    this.handshake = steps.handshake();
    this.server = server;
    this.stored = server.trusted().credential();
    this.firstSuite = handshake.settings().suites(ProtocolVersion.TLS_1_3).get(0);
    this.encapsulation = server.scheme().encapsulate(handshake, stored.publicKey());
    this.earlyIdentity = earlyIdentity;
  }

  static @Nullable AbbreviatedClient attempt(
      ClientSeam seam, KemSteps steps, StoredKey stored, ClientHello hello) throws TlsException {
    Settings settings = steps.handshake().settings();
    IdentityRequest request =
        new IdentityRequest(
                ProtocolVersion.TLS_1_3, stored.serverName(), seam.profile().schemes(), List.of())
            .withClientRole();
    List<Identity> candidates = settings.identities().candidates(request);
    IdentityChoice.SchemeFinder finder = seam.profile().finder(steps.schemes(), steps.provider());
    Identity early =
        seam.earlyAuthentication()
            ? IdentityChoice.among(
                    settings,
                    candidates,
                    CodeList.of(KemSteps.earlyCertificateType(hello)),
                    CertificateWishes.NONE,
                    finder)
                .map(IdentityChoice::identity)
                .orElse(null)
            : null;
    // The abbreviated handshake has no CertificateRequest, so it would leave such a client
    // anonymous.
    if (early == null
        && AuthKem.isKemCredential(stored.credential())
        && candidates.stream().anyMatch(identity -> finder.schemeFor(identity).isPresent())) {
      return null;
    }
    KemScheme scheme =
        seam.profile().schemeFor(stored.publicKey().algorithm(), steps.provider()).orElseThrow();
    TrustedPeer trusted =
        seam.storedKeys().trust(stored, KemScheme.useOf(scheme.kem()), settings).orElse(null);
    return trusted == null
        ? null
        : new AbbreviatedClient(seam, steps, new KemSteps.Peer(trusted, scheme), early);
  }

  boolean sendsCertificate() {
    return earlyIdentity != null;
  }

  ClientHello offer(ClientHello hello) {
    ClientHello offering =
        hello.edit(
            extensions ->
                extensions.put(
                    seam.profile().storedAuthKey(),
                    StoredAuthKey.of(stored.publicKey(), encapsulation.enc())::write));
    if (!sendsCertificate()) {
      return offering;
    }
    // Nothing else signals the suite of the early record, so it is listed first.
    int first = firstSuite.id().code();
    CodeList suites =
        CodeList.of(first)
            .followedBy(
                CodeList.of(
                    hello.suites().toList().stream().filter(code -> code != first).toList(),
                    code -> code));
    return new ClientHello(
            hello.legacyVersion(),
            hello.random(),
            hello.sessionId(),
            suites,
            hello.compression(),
            offering.extensions())
        .edit(extensions -> extensions.flag(seam.profile().earlyAuth()));
  }

  void sendCertificate(ClientContext context) {
    if (earlyIdentity != null) {
      context.sendCompatibilityRecord();
      handshake.writeWith(
          handshake.traffic(
              earlySecret(firstSuite), KemSteps.CLIENT_EARLY_HANDSHAKE, Epoch.HANDSHAKE));
      handshake.sendOutsideTranscript(
          CertificateExchange.encode(earlyIdentity.credential(), CertificateWishes.NONE));
    }
  }

  /** Returns the first stage if the server took the stored key, and null if it runs in full. */
  @Nullable EarlySecret earlySecret(ServerHello hello) throws TlsException {
    Optional<byte[]> acknowledgement = hello.extensions().body(seam.profile().storedAuthKey());
    boolean certificateTaken = hello.extensions().flag(seam.profile().earlyAuth());
    if (certificateTaken
        && (acknowledgement.isEmpty() || hello.suite() != firstSuite.id().code())) {
      throw new TlsException(
          AuthKemProblem.MISPLACED_EARLY_AUTH, "without stored_auth_key, or under another suite");
    }
    if (acknowledgement.isEmpty()) {
      return null;
    }
    if (!Arrays.equals(acknowledgement.get(), new byte[] {StoredAuthKey.ACCEPTED})) {
      throw new TlsException(AuthKemProblem.WRONG_ACKNOWLEDGEMENT);
    }
    if (certificateTaken) {
      Credential sent = requireNonNull(earlyIdentity).credential();
      handshake.terms().localCredential = sent;
      handshake.transcript().add(CertificateExchange.encode(sent, CertificateWishes.NONE));
    } else {
      earlyIdentity = null;
    }
    return earlySecret(handshake.terms().suite());
  }

  private EarlySecret earlySecret(Suite suite) {
    return handshake.own(
        new EarlySecret(
            suite, handshake.own(KemScheme.secret(encapsulation::export, Role.SERVER, suite))));
  }

  State authenticate(ClientFlow flow) throws TlsException {
    handshake.terms().authentication = AuthKem.ABBREVIATED;
    Identity own = earlyIdentity;
    HandshakeSecret stage = flow.keys().stage();
    return own == null
        ? finish(flow, server, steps.mainSecret(stage, null))
        : steps.expectEncapsulation(
            own, clientSecret -> finish(flow, server, steps.mainSecret(stage, clientSecret)));
  }

  private State finish(ClientFlow flow, KemSteps.Peer server, MainSecret main) {
    return steps.expectFinished(
        main,
        finished -> {
          ApplicationKeys application = ApplicationKeys.derive(handshake, main);
          handshake.readWith(application.peer());
          steps.sendFinished(main);
          handshake.writeWith(application.own());
          return flow.establish(steps.prove(server, finished), finished, application);
        });
  }
}
