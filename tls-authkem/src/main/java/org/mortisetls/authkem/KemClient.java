package org.mortisetls.authkem;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.client.ClientAuthentication;
import org.mortisetls.core.internal.client.ClientContext;
import org.mortisetls.core.internal.client.ClientFlow;
import org.mortisetls.core.internal.handshake.ApplicationKeys;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.CertificateWishes;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.State;
import org.mortisetls.core.internal.schedule.EarlySecret;
import org.mortisetls.core.internal.schedule.HandshakeSecret;
import org.mortisetls.core.internal.schedule.MainSecret;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.ServerHello;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.ServerName;

/** One connection's AuthKEM client: its offer, and the full handshake in wire order. */
final class KemClient extends ClientAuthentication {
  private final ClientSeam seam;
  private final KemSteps steps;
  private final Handshake handshake;
  private final ServerName name;
  private @Nullable AbbreviatedClient abbreviated;

  KemClient(ClientSeam seam, KemSteps steps, ServerName name) {
    this.seam = seam;
    this.steps = steps;
    this.handshake = steps.handshake();
    this.name = name;
  }

  /**
   * A session may descend from the stored key, and must not outlive it. Nor may one displace a key
   * that works only when stored: were it refused, no full handshake could follow.
   */
  @Override
  public boolean admitsPsks() {
    return !seam.storedKeys().hasExpired(name, handshake.now())
        && seam.storedKeys()
            .current(name, handshake.now())
            .map(key -> AuthKem.isKemCredential(key.credential()))
            .orElse(true);
  }

  @Override
  public ClientHello offer(ClientHello hello, boolean offersPsks) throws TlsException {
    Optional<CodeList> signatures =
        hello
            .extensions()
            .parse(ExtensionType.SIGNATURE_ALGORITHMS, ExtensionBodies::readLongCodeList);
    if (signatures.isEmpty()) {
      return hello;
    }
    ClientHello offering =
        hello.edit(
            extensions ->
                extensions.put(
                    ExtensionType.SIGNATURE_ALGORITHMS,
                    ExtensionBodies.longCodeList(steps.schemes().followedBy(signatures.get()))));
    Optional<StoredKey> stored = seam.storedKeys().current(name, handshake.now());
    if (stored.isEmpty() || offersPsks) { // Both would feed the Early Secret.
      return offering;
    }
    abbreviated = AbbreviatedClient.attempt(seam, steps, stored.get(), hello);
    return abbreviated == null ? offering : abbreviated.offer(offering);
  }

  @Override
  public boolean sendsEarlyRecords() {
    return abbreviated != null && abbreviated.sendsCertificate();
  }

  @Override
  public void helloSent(ClientContext context) {
    if (abbreviated != null) {
      abbreviated.sendCertificate(context);
    }
  }

  @Override
  public ClientHello offerAgain(ClientHello hello) {
    return hello.edit(extensions -> extensions.remove(seam.profile().earlyAuth()));
  }

  @Override
  public CodeList serverHelloTypes() {
    return CodeList.of(seam.profile().storedAuthKey(), seam.profile().earlyAuth());
  }

  @Override
  public @Nullable EarlySecret earlySecret(ServerHello hello) throws TlsException {
    EarlySecret early = abbreviated == null ? null : abbreviated.earlySecret(hello);
    if (early == null) {
      abbreviated = null;
    }
    return early;
  }

  @Override
  public State authenticate(ClientFlow flow) throws TlsException {
    return abbreviated == null ? super.authenticate(flow) : abbreviated.authenticate(flow);
  }

  @Override
  protected State certificateReceived(
      ClientFlow flow, Credential credential, @Nullable CertificateWishes request)
      throws TlsException {
    Optional<KemScheme> scheme = seam.profile().schemeFor(credential, steps.provider());
    if (scheme.isEmpty()) {
      return super.certificateReceived(flow, credential, request);
    }
    handshake.engine().requireMessageBoundary();
    handshake.terms().authentication = AuthKem.FULL;
    return scheme
        .get()
        .trust(
            handshake,
            handshake.verifier(),
            credential,
            trusted -> encapsulate(flow, new KemSteps.Peer(trusted, scheme.get()), request));
  }

  private State encapsulate(
      ClientFlow flow, KemSteps.Peer server, @Nullable CertificateWishes request)
      throws TlsException {
    HandshakeSecret stage = steps.authenticateKeys(flow.keys(), steps.sendEncapsulation(server));
    Optional<IdentityChoice> own = Optional.empty();
    if (request != null) {
      own =
          flow.context()
              .chooseIdentity(request, seam.profile().finder(request.schemes(), steps.provider()));
      CertificateExchange.send(
          handshake, own.map(IdentityChoice::credential).orElse(null), request);
    }
    return own.isEmpty()
        ? finish(flow, server, steps.mainSecret(stage, null))
        : steps.expectEncapsulation(
            own.get().identity(),
            clientSecret -> finish(flow, server, steps.mainSecret(stage, clientSecret)));
  }

  private State finish(ClientFlow flow, KemSteps.Peer server, MainSecret main) throws TlsException {
    handshake.engine().requireMessageBoundary();
    steps.sendFinished(main);
    TrafficSecret own = steps.clientApplicationSecret(main);
    handshake.writeWith(own);
    if (seam.writesUnconfirmed()) {
      handshake.engine().allowEarlyWrites();
    }
    return steps.expectFinished(
        main,
        finished -> {
          ApplicationKeys application = ApplicationKeys.derive(handshake, main, own);
          handshake.readWith(application.peer());
          return flow.establish(steps.prove(server, finished), finished, application);
        });
  }
}
