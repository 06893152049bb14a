package org.mortisetls.core.internal.server;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.Incompatibility;
import org.mortisetls.api.error.LocalFailure;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.handshake.ApplicationProtocolSelector;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Negotiated;
import org.mortisetls.core.internal.handshake.PeerProof;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.ServerHelloSeam;
import org.mortisetls.core.internal.trace.Names;
import org.mortisetls.core.internal.wire.Candidates;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.Credential;

/** Compares a ClientHello with the config, for the choices that both versions make alike. */
record ServerSelector(
    Handshake handshake,
    ServerSettings settings,
    ServerHelloSeam.Opener opener,
    ReceivedClientHello request,
    ProtocolVersion version) {
  /** Returns the selector for the hello that follows a HelloRetryRequest. */
  ServerSelector withSecondHello(ReceivedClientHello second) {
    return new ServerSelector(handshake, settings, opener, second, version);
  }

  /**
   * Makes the first {@link Negotiated}. {@code why} is added to the trace's reason for the suite.
   */
  Negotiated negotiate(Suite suite, String why) {
    handshake
        .trace()
        .note(
            () ->
                "suite "
                    + suite.id()
                    + ": "
                    + (settings.prefersOwnSuites()
                        ? "our first that the client offers"
                        : "the client's first that we have")
                    + why);
    return Negotiated.of(suite, request.serverName().orElse(null), opener.status());
  }

  /** Returns the suites of both sides, best first. There is at least one. */
  List<Suite> commonSuites() throws TlsException {
    CodeList offered = request.hello().suites();
    List<Suite> ours = Candidates.where(settings.common().suites(version), handshake::carries);
    List<Suite> common =
        settings.prefersOwnSuites()
            ? Candidates.where(ours, suite -> offered.contains(suite.id()))
            : offered.select(ours, suite -> suite.id().code());
    if (common.isEmpty()) {
      throw new TlsException(
          Incompatibility.NO_COMMON_SUITE,
          "for "
              + version
              + " the client offers "
              + settings.common().names().of(Registry.CIPHER_SUITES, offered)
              + ", and we have "
              + ours.stream().map(Suite::id).toList());
    }
    return common;
  }

  /** Returns the groups of both sides, in our order. There is at least one. */
  List<KeyExchange> commonGroups() throws TlsException {
    List<KeyExchange> common =
        Candidates.where(
            settings.common().groups(),
            ours -> ours.group().usableIn(version) && request.groupCodes().contains(ours.group()));
    if (common.isEmpty()) {
      throw new TlsException(
          Incompatibility.NO_COMMON_GROUP,
          "for "
              + version
              + " the client offers "
              + settings.common().names().of(Registry.GROUPS, request.groupCodes())
              + ", and we have "
              + settings.common().groupIds().stream()
                  .filter(group -> group.usableIn(version))
                  .toList());
    }
    return common;
  }

  /** RFC 7301 section 3.2, RFC 9001 section 8.1. */
  @Nullable String selectProtocol() throws TlsException {
    if (settings.protocolSelector() != null) {
      return askSelector(settings.protocolSelector());
    }
    List<String> ours = settings.common().protocols();
    List<String> theirs = request.applicationProtocols();
    String selected = Candidates.first(ours, theirs::contains).orElse(null);
    boolean needed =
        handshake.quic().isPresent()
            ? !ours.isEmpty() || !theirs.isEmpty()
            : !ours.isEmpty() && !theirs.isEmpty();
    if (selected == null && needed) {
      throw new TlsException(
          Incompatibility.NO_COMMON_PROTOCOL,
          "the client offers "
              + Names.protocols(theirs)
              + ", and we speak "
              + Names.protocols(ours));
    }
    if (selected != null) {
      handshake
          .trace()
          .note(() -> "ALPN protocol " + selected + ": our first that the client offers");
    }
    return selected;
  }

  private @Nullable String askSelector(ApplicationProtocolSelector selector) throws TlsException {
    List<String> theirs = request.applicationProtocols();
    String selected = theirs.isEmpty() ? null : selector.select(request).orElse(null);
    if (selected == null && handshake.quic().isPresent()) {
      throw new TlsException(
          Incompatibility.NO_COMMON_PROTOCOL,
          "QUIC needs one, and the selector took none of " + Names.protocols(theirs));
    }
    if (selected != null && !theirs.contains(selected)) {
      throw new TlsException(
          LocalFailure.INTERNAL_ERROR,
          "the ALPN selector chose "
              + Names.protocols(List.of(selected))
              + ", but the client offers "
              + Names.protocols(theirs));
    }
    handshake
        .trace()
        .note(
            () ->
                "ALPN protocol " + Objects.toString(selected, "none") + ": the selector's choice");
    return selected;
  }

  ServerIdentities identities() {
    return new ServerIdentities(handshake, settings, request, version);
  }

  ServerSessions sessions() {
    return sessions(handshake.quicVersion());
  }

  ServerSessions sessions(int quicVersion) {
    byte[] scope = settings.scopes().of(null, request.serverName().orElse(null), quicVersion);
    return new ServerSessions(settings, scope, request.wireLength(), handshake.trace());
  }

  boolean asksForCertificate() {
    return settings.common().verifier() != null;
  }

  PeerProof anonymousClient(Negotiated negotiated) throws TlsException {
    return PeerProof.ofAnonymousClient(handshake, negotiated, settings.requiresClientCertificate());
  }

  /**
   * Returns {@code negotiated} for a handshake in which we send a Certificate with {@code
   * credential}.
   */
  Negotiated withOwnCredential(Negotiated negotiated, Credential credential) throws TlsException {
    return negotiated
        .withLocalCredential(credential)
        .withCertificateTypes(
            identities().clientType().orElse(CertificateType.X509), credential.type());
  }

  /**
   * Starts the answers that TLS 1.2 puts in the ServerHello and TLS 1.3 in EncryptedExtensions. A
   * new extension of both versions is answered here. Answering record_size_limit also applies it.
   */
  Extensions.Builder answers(Negotiated negotiated, boolean sendsCertificate) throws TlsException {
    Extensions.Builder answers = new Extensions.Builder();
    if (negotiated.protocol() != null) {
      answers.put(ExtensionType.ALPN, ExtensionBodies.protocols(List.of(negotiated.protocol())));
    }
    Optional<Integer> peerLimit =
        request
            .extensions()
            .parse(ExtensionType.RECORD_SIZE_LIMIT, ExtensionBodies::readRecordSizeLimit);
    if (peerLimit.isPresent() && handshake.records().isPresent()) {
      answers.put(
          ExtensionType.RECORD_SIZE_LIMIT,
          out -> out.u16(settings.common().recordSizeLimit(version)));
      handshake.limitRecords(version, peerLimit.get());
    }
    if (sendsCertificate && request.serverName().isPresent()) { // RFC 6066 section 3
      answers.flag(ExtensionType.SERVER_NAME);
    }
    identities().answerTypes(answers, negotiated, sendsCertificate);
    return answers;
  }
}
