package org.mortisetls.core.internal.server;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.ChainSignatures;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.Scope;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;

/** What a server's states share under either version, and the choices that both make alike. */
public record ServerContext(
    Handshake handshake,
    ServerSettings settings,
    ServerHelloSeam.Opener opener,
    ClientRequest request) {
  private static final CodeList ONLY_X509 = CodeList.of(CertificateType.X509.code());
  private static final CodeList ONLY_RAW_KEY = CodeList.of(CertificateType.RAW_PUBLIC_KEY.code());

  public ServerSessions sessions() {
    return new ServerSessions(
        settings,
        Scope.ofConnection(
            settings.common().policy(), handshake.terms().serverName, handshake.quic().isPresent()),
        handshake.engine().helloBytes());
  }

  /** Returns the suites of both sides, best first. There is at least one. */
  public List<Suite> commonSuites(ProtocolVersion version) throws TlsException {
    CodeList offered = request.hello().suites();
    List<Suite> ours = settings.common().suites(version);
    List<Suite> common =
        settings.prefersOwnSuites()
            ? ours.stream().filter(suite -> offered.contains(suite.id())).toList()
            : offered.select(ours, suite -> suite.id().code());
    if (common.isEmpty()) {
      throw new TlsException(
          Incompatibility.NO_COMMON_SUITE, "the client offers " + offered + " for " + version);
    }
    return common;
  }

  /** Returns the groups of both sides, in our order. There is at least one. */
  public List<KeyExchange> commonGroups(ProtocolVersion version) throws TlsException {
    List<KeyExchange> common =
        settings.common().groups().stream()
            .filter(
                ours ->
                    ours.group().usableIn(version) && request.groupCodes().contains(ours.group()))
            .toList();
    if (common.isEmpty()) {
      throw new TlsException(
          Incompatibility.NO_COMMON_GROUP, "the client offers " + request.groupCodes());
    }
    return common;
  }

  /** RFC 7301 section 3.2, RFC 9001 section 8.1. */
  public void selectProtocol() throws TlsException {
    List<String> ours = settings.common().protocols();
    List<String> theirs = request.applicationProtocols();
    String selected = ours.stream().filter(theirs::contains).findFirst().orElse(null);
    boolean needed =
        handshake.quic().isPresent()
            ? !ours.isEmpty() || !theirs.isEmpty()
            : !ours.isEmpty() && !theirs.isEmpty();
    if (selected == null && needed) {
      throw new TlsException(Incompatibility.NO_COMMON_PROTOCOL, "we speak " + ours);
    }
    handshake.terms().protocol = selected;
  }

  public List<Identity> candidates() throws TlsException {
    ProtocolVersion version = requireNonNull(handshake.engine().version());
    if (version == ProtocolVersion.TLS_1_3
        && request.wishes().schemes().isEmpty()) { // RFC 8446 section 4.2.3
      throw request.psks().isEmpty()
          ? Extensions.missing(ExtensionType.SIGNATURE_ALGORITHMS)
          : new TlsException(Incompatibility.NO_COMMON_PSK, "the client accepts nothing else");
    }
    return IdentityChoice.candidates(handshake, version, request.wishes());
  }

  public IdentityChoice.SchemeFinder signing() {
    return IdentityChoice.signing(
        settings.common(), requireNonNull(handshake.engine().version()), request.wishes());
  }

  public Optional<IdentityChoice> findIdentity(
      List<Identity> candidates, IdentityChoice.SchemeFinder finder) throws TlsException {
    return IdentityChoice.among(
        settings.common(),
        candidates,
        offeredTypes(ExtensionType.SERVER_CERTIFICATE_TYPE),
        request.wishes(),
        finder);
  }

  /** The same, but failing with the reason why none will do. */
  public IdentityChoice chooseIdentity(
      List<Identity> candidates, IdentityChoice.SchemeFinder finder) throws TlsException {
    Optional<IdentityChoice> choice = findIdentity(candidates, finder);
    if (choice.isPresent()) {
      return choice.get();
    }
    CodeList types = offeredTypes(ExtensionType.SERVER_CERTIFICATE_TYPE);
    if (candidates.isEmpty() && !settings.common().externalPsks().isEmpty()) {
      throw new TlsException(
          Incompatibility.NO_COMMON_PSK, "we have no certificate to fall back on");
    }
    if (!candidates.isEmpty()
        && request.extensions().has(ExtensionType.SERVER_CERTIFICATE_TYPE)
        && candidates.stream()
            .noneMatch(identity -> types.contains(identity.credential().type().code()))) {
      throw new TlsException(
          Incompatibility.NO_COMMON_CERTIFICATE_TYPE,
          "the client takes types " + types); // RFC 7250 section 4.2
    }
    throw new TlsException(
        Incompatibility.NO_USABLE_IDENTITY,
        "we have "
            + candidates.stream().map(this::describe).toList()
            + ", and the client offers schemes "
            + request.wishes().schemes().describe(SignatureScheme.standard())
            + (handshake.engine().version() == ProtocolVersion.TLS_1_2
                ? " and curves " + request.groupCodes()
                : ""));
  }

  private String describe(Identity identity) {
    boolean raw = identity.credential().type() == CertificateType.RAW_PUBLIC_KEY;
    boolean barred =
        ChainSignatures.areBarred(identity.credential(), request.wishes().chainSchemes());
    return (raw ? "raw " : "")
        + identity.key().algorithm()
        + (barred ? " in a chain signed with SHA-1 or MD5" : "");
  }

  /** RFC 7250 section 4.1. */
  private CodeList offeredTypes(int extension) throws TlsException {
    Optional<CodeList> listed =
        request.extensions().parse(extension, ExtensionBodies::readByteList);
    if (listed.equals(Optional.of(ONLY_X509))) {
      throw new TlsException(
          Misbehavior.MISPLACED_EXTENSION, "a list of X.509 alone must be left out");
    }
    return listed.orElse(ONLY_X509);
  }

  public boolean asksForCertificate() {
    return settings.common().verifier() != null;
  }

  public PeerProof anonymousClient() throws TlsException {
    return PeerProof.ofAnonymousClient(handshake, settings.requiresClientCertificate());
  }

  /**
   * Starts the answers that TLS 1.2 puts in the ServerHello and TLS 1.3 in EncryptedExtensions.
   *
   * @param credential what we are about to send, if the handshake has certificates
   */
  public Extensions.Builder answers(@Nullable Credential credential) throws TlsException {
    Extensions.Builder answers = new Extensions.Builder();
    String protocol = handshake.terms().protocol;
    if (protocol != null) {
      answers.put(ExtensionType.ALPN, ExtensionBodies.protocols(List.of(protocol)));
    }
    Optional<Integer> peerLimit =
        request
            .extensions()
            .parse(ExtensionType.RECORD_SIZE_LIMIT, ExtensionBodies::readRecordSizeLimit);
    if (peerLimit.isPresent() && handshake.records().isPresent()) {
      answers.put(
          ExtensionType.RECORD_SIZE_LIMIT,
          out -> out.u16(settings.common().recordSizeLimit(handshake.terms().version())));
      handshake.limitRecords(peerLimit.get());
    }
    if (credential != null) {
      if (request.serverName().isPresent()) { // RFC 6066 section 3
        answers.flag(ExtensionType.SERVER_NAME);
      }
      answerServerType(answers, credential);
      answerClientType(answers);
    } else if (handshake.terms().isResumed()
        && request.extensions().has(ExtensionType.SERVER_CERTIFICATE_TYPE)) {
      // To leave it out would say X.509, so name the type that a full handshake would have.
      List<Identity> candidates =
          IdentityChoice.candidates(handshake, handshake.terms().version(), request.wishes());
      findIdentity(candidates, signing())
          .ifPresent(choice -> answerServerType(answers, choice.credential()));
    }
    return answers;
  }

  /** RFC 7250 section 4.2. */
  private void answerServerType(Extensions.Builder answers, Credential credential) {
    if (request.extensions().has(ExtensionType.SERVER_CERTIFICATE_TYPE)) {
      answers.put(ExtensionType.SERVER_CERTIFICATE_TYPE, out -> out.u8(credential.type().code()));
    }
  }

  /** RFC 7250 section 4.2. A client that lists no types has X.509, or may stay anonymous. */
  private void answerClientType(Extensions.Builder answers) throws TlsException {
    boolean listed = request.extensions().has(ExtensionType.CLIENT_CERTIFICATE_TYPE);
    if (asksForCertificate() && (listed || settings.requiresClientCertificate())) {
      CodeList offered = offeredTypes(ExtensionType.CLIENT_CERTIFICATE_TYPE);
      if (offered.equals(ONLY_RAW_KEY)
          && !settings.requiresClientCertificate()
          && !settings.common().acceptedTypes().contains(CertificateType.RAW_PUBLIC_KEY)) {
        return; // No answer means X.509, so the client stays anonymous.
      }
      CertificateType type =
          settings.common().acceptedTypes().stream()
              .filter(accepted -> offered.contains(accepted.code()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new TlsException(
                          Incompatibility.NO_COMMON_CERTIFICATE_TYPE,
                          "the client has types " + offered));
      handshake.terms().peerType = type;
      if (listed) {
        answers.put(ExtensionType.CLIENT_CERTIFICATE_TYPE, out -> out.u8(type.code()));
      }
    }
  }
}
