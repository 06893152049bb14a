package org.mortisetls.core.internal.trace;

import java.util.List;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.OfferedPsks;
import org.mortisetls.core.internal.x509.Printable;

/**
 * Decodes extension bodies for people. A body that is not listed here is shown by its size alone,
 * and so are tickets, PSK identities, binders, cookies and key shares.
 */
record ExtensionPrinter(Names names) {
  /** Returns a line for each extension. {@code offer} tells a ClientHello from an answer. */
  List<String> lines(Extensions extensions, boolean offer) {
    return extensions.types().stream().map(type -> line(extensions, type, offer)).toList();
  }

  private String line(Extensions extensions, int type, boolean offer) {
    String name = names.of(Registry.EXTENSIONS, type);
    return extensions.body(type).orElseThrow().length == 0
        ? name
        : name + ": " + body(extensions, type, offer);
  }

  /** Returns the body in words. A malformed one is the handshake's to refuse, not ours. */
  String body(Extensions extensions, int type, boolean offer) {
    try {
      return extensions.parse(type, in -> decode(type, in, offer)).orElse("none");
    } catch (TlsException malformed) {
      return "malformed";
    }
  }

  private String decode(int type, WireReader in, boolean offer) throws TlsException {
    return switch (type) {
      case ExtensionType.SERVER_NAME ->
          '"' + Printable.text(ExtensionBodies.readHostName(in)) + '"';
      case ExtensionType.ALPN -> Names.protocols(ExtensionBodies.readProtocols(in));
      case ExtensionType.SUPPORTED_GROUPS ->
          names.of(Registry.GROUPS, ExtensionBodies.readLongCodeList(in));
      case ExtensionType.SIGNATURE_ALGORITHMS, ExtensionType.SIGNATURE_ALGORITHMS_CERT ->
          names.of(Registry.SIGNATURE_SCHEMES, ExtensionBodies.readLongCodeList(in));
      case ExtensionType.SUPPORTED_VERSIONS ->
          offer
              ? names.of(Registry.VERSIONS, ExtensionBodies.readShortCodeList(in))
              : names.of(Registry.VERSIONS, in.u16());
      case ExtensionType.KEY_SHARE -> keyShares(in, offer);
      case ExtensionType.PRE_SHARED_KEY ->
          offer
              ? Names.list(
                  OfferedPsks.read(in).entries(),
                  entry -> "an identity of " + entry.identity().length + " bytes")
              : "identity " + in.u16();
      case ExtensionType.PSK_KEY_EXCHANGE_MODES ->
          names.of(Registry.PSK_MODES, ExtensionBodies.readByteList(in));
      case ExtensionType.EC_POINT_FORMATS ->
          names.of(Registry.POINT_FORMATS, ExtensionBodies.readByteList(in));
      case ExtensionType.CLIENT_CERTIFICATE_TYPE, ExtensionType.SERVER_CERTIFICATE_TYPE ->
          offer
              ? names.of(Registry.CERTIFICATE_TYPES, ExtensionBodies.readByteList(in))
              : names.of(Registry.CERTIFICATE_TYPES, in.u8());
      case ExtensionType.COMPRESS_CERTIFICATE ->
          names.of(Registry.CERTIFICATE_COMPRESSION, ExtensionBodies.readShortCodeList(in));
      case ExtensionType.CERTIFICATE_AUTHORITIES ->
          Names.list(ExtensionBodies.readAuthorities(in.vector16()), Printable::name);
      case ExtensionType.RECORD_SIZE_LIMIT -> Integer.toString(in.u16());
      case ExtensionType.EARLY_DATA -> "up to " + in.u32() + " bytes";
      case ExtensionType.TICKET_REQUEST ->
          offer
              ? in.u8() + " after a full handshake, " + in.u8() + " after a resumed one"
              : in.u8() + " to come";
      default -> in.rest().length + " bytes";
    };
  }

  private String keyShares(WireReader in, boolean offer) throws TlsException {
    if (offer) {
      return Names.list(in.vector16().each(KeyShareEntry::read), this::share);
    }
    // A HelloRetryRequest names only the group.
    return in.remaining() == Short.BYTES
        ? names.of(Registry.GROUPS, in.u16())
        : share(KeyShareEntry.read(in));
  }

  private String share(KeyShareEntry entry) {
    return names.of(Registry.GROUPS, entry.group()) + " (" + entry.share().length + " bytes)";
  }
}
