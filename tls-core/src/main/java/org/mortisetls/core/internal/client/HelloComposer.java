package org.mortisetls.core.internal.client;

import static org.mortisetls.api.ProtocolVersion.TLS_1_2;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;

import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.core.handshake.LegacyTls12;
import org.mortisetls.core.internal.handshake.CertificateExchange;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.schedule.Suite;
import org.mortisetls.core.internal.session.Session;
import org.mortisetls.core.internal.wire.ClientHello;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.ExtensionType;
import org.mortisetls.core.internal.wire.Extensions;
import org.mortisetls.core.internal.wire.Grease;
import org.mortisetls.core.session.PskMode;
import org.mortisetls.core.trust.CertificateType;
import org.mortisetls.core.trust.PeerVerifier;
import org.mortisetls.core.trust.ServerName;

/** Writes the first ClientHello. A real hello and its cover come from one composer. */
final class HelloComposer {

  private final Handshake handshake;
  private final ClientSettings settings;
  private final Settings common;
  private final List<CertificateType> ownTypes;
  private final KeyShares shares;
  private final Grease grease;
  private final byte[] sessionId;
  private final @Nullable Session olderSession;

  HelloComposer(ClientContext context, KeyShares shares, @Nullable Session olderSession) {
    this.handshake = context.handshake();
    this.settings = context.settings();
    this.common = settings.common();
    this.ownTypes = context.ownTypes();
    this.shares = shares;
    this.grease = common.drawGrease();
    this.olderSession = olderSession;
    if (olderSession != null && olderSession.handle().ticket().length == 0) {
      sessionId = olderSession.handle().sessionId();
    } else { // The echo of a random id is how a server accepts a ticket (RFC 5077 section 3.4).
      sessionId =
          common.randomBytes(
              olderSession != null || context.usesCompatibilityMode()
                  ? ClientHello.LONGEST_SESSION_ID
                  : 0);
    }
  }

  ClientHello real(ServerName name, boolean concealed) {
    return compose(name, !concealed && handshake.speaks(TLS_1_2), true);
  }

  /**
   * A cover leaves out what tells about the real connection. It announces any early records as
   * early data, so that a server which runs on it skips them.
   */
  ClientHello cover(ServerName name, boolean earlyRecords) {
    ClientHello cover = compose(name, handshake.speaks(TLS_1_2), false);
    return earlyRecords
        ? cover.edit(extensions -> extensions.flag(ExtensionType.EARLY_DATA))
        : cover;
  }

  /**
   * Extensions that differ between a hello and its cover come first, so that the rest form a run.
   */
  private ClientHello compose(ServerName name, boolean tls12, boolean revealing) {
    boolean tls13 = handshake.speaks(TLS_1_3);
    Extensions.Builder extensions = new Extensions.Builder();
    grease.addExtension(extensions);
    // RFC 6066 section 3. A cover's name is public, and retries need it (RFC 9849 section 6.1).
    if ((settings.sendsServerName() || !revealing)
        && !name.isAddress()
        && ExtensionBodies.isHostName(name.toString())) {
      extensions.put(ExtensionType.SERVER_NAME, ExtensionBodies.hostName(name.toString()));
    }

    if (revealing) {
      addOwnIdentityAndTrust(extensions, tls13);
    }
    if (tls12) {
      addTls12(extensions);
    }
    if (tls13) {
      CodeList versions =
          tls12 ? CodeList.of(TLS_1_3.code(), TLS_1_2.code()) : CodeList.of(TLS_1_3.code());
      extensions.put(
          ExtensionType.SUPPORTED_VERSIONS,
          ExtensionBodies.shortCodeList(grease.lead(Grease.Slot.VERSION, versions)));
    }
    List<String> protocols = revealing ? common.protocols() : coverProtocols();
    if (!protocols.isEmpty()) {
      extensions.put(ExtensionType.ALPN, ExtensionBodies.protocols(protocols));
    }
    addCertificateWishes(extensions, tls13);
    addKeyExchange(extensions, tls12, tls13);
    addTransport(extensions, tls13);
    List<Suite> suites =
        common.suites().stream()
            .filter(suite -> suite.id().version() == TLS_1_3 ? tls13 : tls12)
            .filter(handshake::carries)
            .toList();
    return new ClientHello(
        TLS_1_2.code(),
        common.randomBytes(ClientHello.RANDOM_LENGTH),
        sessionId,
        grease.lead(Grease.Slot.SUITE, CodeList.of(suites, suite -> suite.id().code())),
        ClientHello.NULL_COMPRESSION,
        extensions.build());
  }

  /** A QUIC server ends any handshake that has no ALPN, a cover's too (RFC 9001 section 8.1). */
  private List<String> coverProtocols() {
    boolean needed = handshake.quic().isPresent() && !common.protocols().isEmpty();
    return settings.coverProtocols().isEmpty() && needed
        ? List.of("h3")
        : settings.coverProtocols();
  }

  private void addOwnIdentityAndTrust(Extensions.Builder extensions, boolean tls13) {
    addTypes(extensions, ExtensionType.CLIENT_CERTIFICATE_TYPE, ownTypes);
    List<X500Principal> authorities =
        tls13 && settings.announcesAuthorities() ? common.authorities() : List.of();
    if (!authorities.isEmpty()) {
      extensions.put(
          ExtensionType.CERTIFICATE_AUTHORITIES, ExtensionBodies.authorities(authorities));
    }
  }

  private void addTls12(Extensions.Builder extensions) {
    if (!common.allows(LegacyTls12.OMIT_EXTENDED_MASTER_SECRET)) {
      extensions.flag(ExtensionType.EXTENDED_MASTER_SECRET);
    }
    extensions.put(ExtensionType.RENEGOTIATION_INFO, new byte[1]);
    extensions.put(ExtensionType.EC_POINT_FORMATS, ExtensionBodies.byteList(CodeList.of(0)));
    if (settings.sessions() != null && settings.tickets()) {
      extensions.put(
          ExtensionType.SESSION_TICKET,
          olderSession == null ? new byte[0] : olderSession.handle().ticket());
    }
  }

  private void addCertificateWishes(Extensions.Builder extensions, boolean tls13) {
    PeerVerifier verifier = common.verifier();
    if (verifier == null) {
      return;
    }
    List<SignatureScheme> schemes =
        common.schemes().stream().filter(scheme -> tls13 || scheme.usableIn(TLS_1_2)).toList();
    extensions.put(
        ExtensionType.SIGNATURE_ALGORITHMS,
        ExtensionBodies.longCodeList(grease.lead(Grease.Slot.SCHEME, CodeList.of(schemes))));
    CodeList chainSchemes = common.chainSchemes();
    if (!chainSchemes.isEmpty()) {
      extensions.put(
          ExtensionType.SIGNATURE_ALGORITHMS_CERT, ExtensionBodies.longCodeList(chainSchemes));
    }
    addTypes(extensions, ExtensionType.SERVER_CERTIFICATE_TYPE, verifier.certificateTypes());
    if (verifier.wantsOcspResponse()) {
      extensions.put(ExtensionType.STATUS_REQUEST, ExtensionBodies.statusRequest());
      extensions.flag(ExtensionType.SIGNED_CERTIFICATE_TIMESTAMP);
    }
    if (tls13) {
      CertificateExchange.offerCompression(common, extensions);
    }
  }

  /** X.509 alone goes without saying (RFC 7250 section 4.1). */
  private static void addTypes(
      Extensions.Builder extensions, int extension, List<CertificateType> types) {
    if (types.contains(CertificateType.RAW_PUBLIC_KEY)) {
      extensions.put(
          extension, ExtensionBodies.byteList(CodeList.of(types, CertificateType::code)));
    }
  }

  private void addKeyExchange(Extensions.Builder extensions, boolean tls12, boolean tls13) {
    if (tls12 || shares.offersKeyExchange()) {
      List<NamedGroup> groups =
          common.groups().stream()
              .map(KeyExchange::group)
              .filter(group -> tls13 || group.usableIn(TLS_1_2))
              .toList();
      extensions.put(
          ExtensionType.SUPPORTED_GROUPS,
          ExtensionBodies.longCodeList(grease.lead(Grease.Slot.GROUP, CodeList.of(groups))));
    }
    if (shares.offersKeyExchange()) {
      extensions.put(ExtensionType.KEY_SHARE, shares.extension(grease));
    }
    if (tls13
        && (!common.externalPsks().isEmpty()
            || (settings.sessions() != null && settings.tickets()))) {
      extensions.put(
          ExtensionType.PSK_KEY_EXCHANGE_MODES,
          ExtensionBodies.byteList(CodeList.of(common.pskModes(), PskMode::code)));
    }
  }

  private void addTransport(Extensions.Builder extensions, boolean tls13) {
    handshake
        .quic()
        .ifPresentOrElse(
            quic ->
                extensions.put(ExtensionType.QUIC_TRANSPORT_PARAMETERS, quic.transportParameters()),
            () ->
                extensions.put(
                    ExtensionType.RECORD_SIZE_LIMIT,
                    out -> out.u16(common.recordSizeLimit(tls13 ? TLS_1_3 : TLS_1_2))));
  }
}
