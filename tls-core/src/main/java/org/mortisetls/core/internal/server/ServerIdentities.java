package org.mortisetls.core.internal.server;

import java.util.List;
import java.util.Optional;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.internal.handshake.ChainSignatures;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.IdentityChoice;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.tls12.Tls12Messages;
import org.mortisetls.core.internal.trace.Names;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.trust.CertificateType;

/** Chooses the server's identity, and the certificate types of both sides. */
record ServerIdentities(
    Handshake handshake,
    ServerSettings settings,
    ReceivedClientHello request,
    ProtocolVersion version) {
  private static final CodeList ONLY_X509 = CodeList.of(CertificateType.X509.code());
  private static final CodeList ONLY_RAW_KEY = CodeList.of(CertificateType.RAW_PUBLIC_KEY.code());

  List<Identity> candidates() throws TlsException {

    if (version == ProtocolVersion.TLS_1_3
        && request.preferences().schemes().isEmpty()) { // RFC 8446 section 4.2.3
      throw request.psks().isEmpty()
          ? Extensions.missing(ExtensionType.SIGNATURE_ALGORITHMS)
          : new TlsException(Incompatibility.NO_COMMON_PSK, "the client accepts nothing else");
    }
    return IdentityChoice.candidates(
        handshake, version, request.serverName().orElse(null), request.preferences());
  }

  IdentityChoice.SchemeFinder signing() {
    return IdentityChoice.signing(settings.common(), version, request.preferences());
  }

  Optional<IdentityChoice> findIdentity(
      List<Identity> candidates, IdentityChoice.SchemeFinder finder) throws TlsException {
    Optional<IdentityChoice> choice =
        IdentityChoice.among(
            settings.common(),
            candidates,
            offeredTypes(ExtensionType.SERVER_CERTIFICATE_TYPE),
            request.preferences(),
            finder);
    choice.ifPresent(chosen -> handshake.trace().note(() -> chosen.describe(candidates.size())));
    return choice;
  }

  /** The same, but failing with the reason why none will do. */
  IdentityChoice selectIdentity(List<Identity> candidates, IdentityChoice.SchemeFinder finder)
      throws TlsException {
    Optional<IdentityChoice> choice = findIdentity(candidates, finder);
    if (choice.isPresent()) {
      return choice.get();
    }
    CodeList types = offeredTypes(ExtensionType.SERVER_CERTIFICATE_TYPE);
    if (candidates.isEmpty()
        && (settings.pskSource() != null || !settings.common().externalPsks().isEmpty())) {
      throw new TlsException(
          Incompatibility.NO_COMMON_PSK, "we have no certificate to fall back on");
    }
    if (!candidates.isEmpty()
        && request.extensions().has(ExtensionType.SERVER_CERTIFICATE_TYPE)
        && candidates.stream()
            .noneMatch(identity -> types.contains(identity.credential().type().code()))) {
      throw new TlsException(
          Incompatibility.NO_COMMON_CERTIFICATE_TYPE,
          "the client takes "
              + Names.STANDARD.of(Registry.CERTIFICATE_TYPES, types)
              + ", and we have "
              + candidates.stream().map(this::describe).toList()); // RFC 7250 section 4.2
    }
    throw new TlsException(
        Incompatibility.NO_USABLE_IDENTITY,
        "we have "
            + candidates.stream().map(this::describe).toList()
            + ", and the client offers schemes "
            + settings
                .common()
                .names()
                .of(Registry.SIGNATURE_SCHEMES, request.preferences().schemes())
            + (version == ProtocolVersion.TLS_1_2
                ? ", curves "
                    + settings.common().names().of(Registry.GROUPS, request.groupCodes())
                    + " and suites "
                    + settings.common().names().of(Registry.CIPHER_SUITES, request.hello().suites())
                : ""));
  }

  private String describe(Identity identity) {
    boolean raw = identity.credential().type() == CertificateType.RAW_PUBLIC_KEY;
    boolean barred =
        ChainSignatures.areBarred(identity.credential(), request.preferences().chainSchemes());
    return (raw ? "raw " : "")
        + identity.key().algorithm()
        + (barred ? " in a chain signed with SHA-1 or MD5" : "")
        + (lacksSuite(identity)
            ? ", but the client offers no cipher suite for that kind of key"
            : "");
  }

  /** A suite of TLS 1.2 fixes the kind of the server's key. */
  private boolean lacksSuite(Identity identity) {
    return version == ProtocolVersion.TLS_1_2
        && request.cipherSuites().stream()
            .noneMatch(
                suite -> suite.serverKey() == Tls12Messages.kindOf(identity.key().algorithm()));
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

  /** Answers the client's lists of certificate types (RFC 7250 section 4.2). */
  void answerTypes(Extensions.Builder answers, Negotiated negotiated, boolean sendsCertificate)
      throws TlsException {
    if (request.extensions().has(ExtensionType.SERVER_CERTIFICATE_TYPE)) {
      serverType(negotiated, sendsCertificate)
          .ifPresent(
              type ->
                  answers.put(ExtensionType.SERVER_CERTIFICATE_TYPE, out -> out.u8(type.code())));
    }
    if (sendsCertificate && request.extensions().has(ExtensionType.CLIENT_CERTIFICATE_TYPE)) {
      clientType()
          .ifPresent(
              type ->
                  answers.put(ExtensionType.CLIENT_CERTIFICATE_TYPE, out -> out.u8(type.code())));
    }
  }

  private Optional<CertificateType> serverType(Negotiated negotiated, boolean sendsCertificate)
      throws TlsException {
    if (sendsCertificate) {
      return Optional.of(negotiated.ownType());
    }
    if (!negotiated.isResumed()) {
      return Optional.empty();
    }
    // No answer would mean X.509, so we name the type that a full handshake would have.
    List<Identity> candidates =
        IdentityChoice.candidates(
            handshake, version, negotiated.serverName(), request.preferences());
    return findIdentity(candidates, signing()).map(choice -> choice.credential().type());
  }

  /**
   * Selects the type of the client's Certificate. Without one it is X.509, or the client stays
   * anonymous.
   */
  Optional<CertificateType> clientType() throws TlsException {
    boolean required = settings.requiresClientCertificate();
    if (settings.common().verifier() == null
        || !(required || request.extensions().has(ExtensionType.CLIENT_CERTIFICATE_TYPE))) {
      return Optional.empty();
    }
    CodeList offered = offeredTypes(ExtensionType.CLIENT_CERTIFICATE_TYPE);
    Optional<CertificateType> type =
        settings.common().acceptedTypes().stream()
            .filter(accepted -> offered.contains(accepted.code()))
            .findFirst();
    if (type.isEmpty() && (required || !offered.equals(ONLY_RAW_KEY))) {
      throw new TlsException(
          Incompatibility.NO_COMMON_CERTIFICATE_TYPE,
          "the client has "
              + Names.STANDARD.of(Registry.CERTIFICATE_TYPES, offered)
              + ", and we take "
              + settings.common().acceptedTypes());
    }
    return type;
  }
}
