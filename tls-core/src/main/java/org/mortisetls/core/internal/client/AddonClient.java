package org.mortisetls.core.internal.client;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.AddonHandshake;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificatePreferences;
import org.mortisetls.core.internal.handshake.FinishedProof;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.Derivation;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.Epoch;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.spi.AuthenticationMethod;
import org.mortisetls.core.internal.spi.ClientAuthenticationSeam;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.Step;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.Credential;

/** The client's part in a TLS 1.3 handshake that an add-on authenticates. */
final class AddonClient extends AddonHandshake {
  private final Tls13Client client;
  private final @Nullable CertificatePreferences request;

  private AddonClient(
      Tls13Client client, List<Step> steps, @Nullable CertificatePreferences request) {
    super(client.keys().handshake(), client.addonMethod(), steps);
    this.client = client;
    this.request = request;
  }

  /**
   * Follows the first hello with our Certificate, if the add-on has one. It joins the transcript
   * only if the server reads it.
   */
  static void sendEarlyCertificate(ClientHandshake client, Hellos.Offer offer) {
    ClientAuthenticationSeam.Offer addon = client.authenticationAddon();
    Identity identity = addon.earlyIdentity().orElse(null);
    if (identity != null) {
      Handshake handshake = client.on(offer);
      Suite suite =
          handshake.settings().suite(offer.hello().suites().toList().get(0)).orElseThrow();
      Derivation<EarlySecret> derivation =
          Derivation.of(addon.method().orElseThrow().earlyCertificateSecret());
      client.sendCompatibilityRecord();
      handshake.writeWith(
          handshake.traffic(earlySecret(handshake, addon, suite), derivation, Epoch.HANDSHAKE));
      handshake.sendOutsideTranscript(earlyCertificate(identity));
    }
  }

  /**
   * Returns the first stage of an abbreviated handshake. The ServerHello is not yet in the
   * transcript.
   */
  static EarlySecret startAbbreviated(
      Handshake handshake,
      ClientAuthenticationSeam.Offer addon,
      ClientAuthenticationSeam.Abbreviated plan,
      Suite suite) {
    if (plan.earlyIdentity() != null) {
      handshake.transcript().add(earlyCertificate(plan.earlyIdentity()));
    }
    return earlySecret(handshake, addon, suite);
  }

  private static EarlySecret earlySecret(
      Handshake handshake, ClientAuthenticationSeam.Offer addon, Suite suite) {
    return handshake.wipeAtEnd(
        new EarlySecret(suite, handshake.wipeAtEnd(addon.earlySecret(suite.id()))));
  }

  private static Message earlyCertificate(Identity identity) {
    return CertificateExchange.encode(identity.credential(), CertificatePreferences.NONE);
  }

  /** Takes over after EncryptedExtensions. */
  static State runAbbreviated(
      Tls13Client client, Negotiated before, ClientAuthenticationSeam.Abbreviated plan)
      throws TlsException {
    Identity own = plan.earlyIdentity();
    Negotiated negotiated =
        before
            .withAuthentication(plan.name())
            .withLocalCredential(own == null ? null : own.credential());
    AddonClient addon = new AddonClient(client, plan.steps(), null);
    return addon.verify(
        new Parties(negotiated, own, null),
        plan.verifier(),
        plan.server(),
        plan.scheme(),
        parties -> addon.run(parties, client.keys()));
  }

  /** Takes over after the server's Certificate, which ends its flight. */
  static State runFull(
      Tls13Client client,
      Negotiated before,
      Credential server,
      @Nullable CertificatePreferences request)
      throws TlsException {
    AuthenticationMethod method = client.addonMethod();
    AddonClient addon = new AddonClient(client, method.steps(), request);
    addon.handshake.engine().requireMessageBoundary();
    return addon.verify(
        new Parties(before.withAuthentication(method.name()), null, null),
        addon.handshake.verifier(),
        server,
        method.schemeOf(server).orElseThrow(),
        parties -> addon.run(parties, client.keys()));
  }

  @Override
  protected State exchangeClientCertificate(Parties parties) throws TlsException {
    if (request == null) {
      return nextStep(parties);
    }
    CodeList accepted = request.schemes();
    Identity own =
        client
            .selectIdentity(
                parties.negotiated(),
                request,
                identity -> method.schemeOf(identity).filter(accepted::contains))
            .map(IdentityChoice::identity)
            .orElse(null);
    Negotiated negotiated =
        parties.negotiated().withLocalCredential(own == null ? null : own.credential());
    CertificateExchange.send(handshake, negotiated.localCredential(), request);
    return nextStep(new Parties(negotiated, own, parties.peer()));
  }

  @Override
  protected PeerProof anonymousPeer(Negotiated negotiated) {
    throw new IllegalStateException("a server is verified before the first step");
  }

  @Override
  protected State establish(
      Negotiated negotiated, PeerProof server, FinishedProof finished, ApplicationKeys keys)
      throws TlsException {
    return client.establish(negotiated, server, finished, keys);
  }
}
