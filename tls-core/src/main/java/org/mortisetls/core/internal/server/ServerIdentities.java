package org.mortisetls.core.internal.server;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.handshake.ChainSignatures;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;

/** Chooses the server's identity, and the certificate types of both sides. */
public record ServerIdentities(
    Handshake handshake, ServerSettings settings, ClientRequest request) {
  private static final CodeList ONLY_X509 = CodeList.of(CertificateType.X509.code());
  private static final CodeList ONLY_RAW_KEY = CodeList.of(CertificateType.RAW_PUBLIC_KEY.code());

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

  /** {@code credential} is what we are about to send, if the handshake has certificates. */
  void answerTypes(Extensions.Builder answers, @Nullable Credential credential)
      throws TlsException {
    if (credential != null) {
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
    if (settings.common().verifier() != null && (listed || settings.requiresClientCertificate())) {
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
