package org.mortisetls.authkem;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.spi.AuthenticationMethod;
import org.mortisetls.core.internal.spi.ClientAuthenticationSeam;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.Environment;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Role;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.IdentityRequest;
import org.mortisetls.core.trust.Credential;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.hpke.Sender;

/** What one client connection offers of AuthKEM, and what it makes of the ServerHello. */
final class KemOffer implements ClientAuthenticationSeam.Offer {
  /**
   * An attempt at the abbreviated handshake. The secret's length depends on the suite, so the
   * sender is kept.
   */
  private record Abbreviation(
      StoredKeyVerdict server, Sender encapsulation, @Nullable Identity earlyIdentity) {}

  private final ClientSeam seam;
  private final Environment environment;
  private final KemMethod method;
  private final ServerName name;
  private volatile @Nullable Abbreviation abbreviation;

  KemOffer(ClientSeam seam, Environment environment, ServerName name) {
    this.seam = seam;
    this.environment = environment;
    this.method = new KemMethod(seam.profile(), environment, seam.writesUnconfirmed());
    this.name = name;
  }

  /** QUIC has no encryption level for the keys that AuthKEM adds. */
  @Override
  public Optional<AuthenticationMethod> method() {
    return environment.isQuic() ? Optional.empty() : Optional.of(method);
  }

  /**
   * A session may descend from the stored key, and must not outlive it. Nor may a session displace
   * a key that has no full handshake, as nothing could follow if the server refused that session.
   */
  @Override
  public boolean admitsPsks() {
    return !seam.storedKeys().hasExpired(name, environment.clock().instant())
        && (environment.isQuic()
            || storedKey().map(key -> AuthKem.isKemCredential(key.credential())).orElse(true));
  }

  private Optional<StoredKey> storedKey() {
    return seam.storedKeys().current(name, environment.clock().instant());
  }

  @Override
  public ClientHello amend(ClientHello hello, boolean offersPsks) throws TlsException {
    Optional<CodeList> signatures =
        hello
            .extensions()
            .parse(ExtensionType.SIGNATURE_ALGORITHMS, in -> CodeList.read16(in.vector16()));
    if (signatures.isEmpty() || environment.isQuic()) {
      return hello;
    }
    CodeList schemes = method.schemes().followedBy(signatures.get());
    ClientHello offering =
        hello.edit(
            extensions ->
                extensions.put(
                    ExtensionType.SIGNATURE_ALGORITHMS, out -> out.vector16(schemes::write16)));
    Optional<StoredKey> stored = storedKey();
    if (stored.isEmpty() || offersPsks) { // Both would feed the Early Secret.
      return offering;
    }
    Abbreviation started = abbreviate(stored.get(), hello);
    abbreviation = started;
    return started == null ? offering : withStoredKey(offering, started);
  }

  private @Nullable Abbreviation abbreviate(StoredKey stored, ClientHello hello)
      throws TlsException {
    IdentityRequest request =
        new IdentityRequest(TLS_1_3, name, seam.profile().schemes(), List.of()).withClientRole();
    List<Identity> own =
        environment.identities().candidates(request).stream()
            .filter(identity -> method.schemeOf(identity).isPresent())
            .toList();
    int type = KemMethod.earlyCertificateType(hello);
    Identity early =
        own.stream()
            .filter(
                identity ->
                    seam.earlyAuthentication() && identity.credential().type().code() == type)
            .findFirst()
            .orElse(null);
    // The abbreviated handshake has no CertificateRequest, so it would leave this client anonymous.
    if (early == null && !own.isEmpty() && AuthKem.isKemCredential(stored.credential())) {
      return null;
    }
    KemScheme scheme = method.schemeFor(stored.publicKey().algorithm());
    StoredKeyVerdict verdict =
        StoredKeyVerdict.on(stored, KemScheme.useOf(scheme.kem()), environment).orElse(null);
    return verdict == null
        ? null
        : new Abbreviation(verdict, scheme.encapsulate(environment, stored.publicKey()), early);
  }

  private ClientHello withStoredKey(ClientHello hello, Abbreviation started) {
    StoredAuthKey extension =
        StoredAuthKey.of(started.server().credential().publicKey(), started.encapsulation().enc());
    ClientHello offering =
        hello.edit(extensions -> extensions.put(seam.profile().storedAuthKey(), extension::write));
    if (started.earlyIdentity() == null) {
      return offering;
    }
    // Nothing else signals the suite of the early record, so it is listed first.
    int first = earlySuite();
    CodeList others =
        CodeList.of(
            hello.suites().toList().stream().filter(code -> code != first).toList(), code -> code);
    return new ClientHello(
            hello.legacyVersion(),
            hello.random(),
            hello.sessionId(),
            CodeList.of(first).followedBy(others),
            hello.compression(),
            offering.extensions())
        .edit(extensions -> extensions.flag(seam.profile().earlyAuth()));
  }

  private int earlySuite() {
    return environment.suites().get(0).code();
  }

  @Override
  public Optional<Identity> earlyIdentity() {
    return Optional.ofNullable(abbreviation).map(Abbreviation::earlyIdentity);
  }

  @Override
  public Secret earlySecret(CipherSuite suite) {
    return KemScheme.secret(
        requireNonNull(abbreviation).encapsulation()::export, Role.SERVER, suite);
  }

  @Override
  public ClientHello amendSecond(ClientHello hello) {
    return hello.edit(extensions -> extensions.remove(seam.profile().earlyAuth()));
  }

  @Override
  public CodeList serverHelloTypes() {
    return CodeList.of(seam.profile().storedAuthKey(), seam.profile().earlyAuth());
  }

  @Override
  public Optional<ClientAuthenticationSeam.Abbreviated> readServerHello(ServerHello hello)
      throws TlsException {
    Abbreviation made = abbreviation;
    if (made == null) {
      return Optional.empty();
    }
    Optional<byte[]> acknowledgement = hello.extensions().body(seam.profile().storedAuthKey());
    boolean certificateTaken = hello.extensions().flag(seam.profile().earlyAuth());
    if (certificateTaken && (acknowledgement.isEmpty() || hello.suite() != earlySuite())) {
      throw new TlsException(
          AuthKemProblem.MISPLACED_EARLY_AUTH, "without stored_auth_key, or under another suite");
    }
    if (acknowledgement.isEmpty()) {
      return Optional.empty();
    }
    if (!Arrays.equals(acknowledgement.get(), new byte[] {StoredAuthKey.ACCEPTED})) {
      throw new TlsException(AuthKemProblem.WRONG_ACKNOWLEDGEMENT);
    }
    Credential server = made.server().credential();
    return Optional.of(
        new ClientAuthenticationSeam.Abbreviated(
            AuthKem.ABBREVIATED,
            server,
            method.schemeFor(server.publicKey().algorithm()).id(),
            made.server(),
            certificateTaken ? made.earlyIdentity() : null,
            KemMethod.ABBREVIATED));
  }

  @Override
  public void wipe() {
    Abbreviation made = abbreviation;
    if (made != null) {
      made.encapsulation().wipe();
    }
  }
}
