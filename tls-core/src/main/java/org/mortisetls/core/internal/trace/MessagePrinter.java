package org.mortisetls.core.internal.trace;

import java.util.ArrayList;
import java.util.List;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.DerTag;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.api.key.PublicKeyInfo;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.Message;
import org.mortisetls.core.internal.spi.MessageType;
import org.mortisetls.core.internal.spi.ServerHello;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.x509.Printable;
import org.mortisetls.core.trust.Credential;

/**
 * Decodes one handshake message into lines. It prints only the fields that it names, so no secret,
 * random, session id or ticket can get into a trace.
 */
final class MessagePrinter {
  private final Names names;
  private final boolean tls12;
  private final List<String> lines = new ArrayList<>();

  private MessagePrinter(Names names, boolean tls12) {
    this.names = names;
    this.tls12 = tls12;
  }

  /** Returns the message's name and size, followed by its fields. */
  static List<String> print(Message message, String name, Names names, boolean tls12) {
    MessagePrinter printer = new MessagePrinter(names, tls12);
    printer.lines.add(name + ", " + message.encoded().length + " bytes");
    try {
      printer.decode(message);
    } catch (TlsException malformed) {
      printer.field("malformed", malformed.summary());
    }
    return printer.lines;
  }

  private void decode(Message message) throws TlsException {
    WireReader in = new WireReader(message.body(), message.toString());
    if (message.is(MessageType.CLIENT_HELLO)) {
      clientHello(ClientHello.parse(message));
    } else if (message.is(MessageType.SERVER_HELLO)) {
      serverHello(ServerHello.parse(message));
    } else if (message.is(MessageType.ENCRYPTED_EXTENSIONS)) {
      extensions(Extensions.read(in), false);
    } else if (message.is(MessageType.CERTIFICATE_REQUEST)) {
      certificateRequest(in);
    } else if (message.is(MessageType.CERTIFICATE)) {
      certificates(in);
    } else if (message.is(MessageType.COMPRESSED_CERTIFICATE)) {
      field("algorithm", names.of(Registry.CERTIFICATE_COMPRESSION, in.u16()));
      field("uncompressed_length", in.u24());
    } else if (message.is(MessageType.SERVER_KEY_EXCHANGE)) {
      in.u8();
      field("named_curve", names.of(Registry.GROUPS, in.u16()));
      in.vector8();
      field("algorithm", names.of(Registry.SIGNATURE_SCHEMES, in.u16()));
    } else if (message.is(MessageType.CERTIFICATE_VERIFY)) {
      field("algorithm", names.of(Registry.SIGNATURE_SCHEMES, in.u16()));
    } else if (message.is(MessageType.NEW_SESSION_TICKET)) {
      ticket(in);
    } else if (message.is(MessageType.KEY_UPDATE)) {
      field("request_update", in.u8() != 0);
    }
  }

  private void clientHello(ClientHello hello) {
    field("legacy_version", names.of(Registry.VERSIONS, hello.legacyVersion()));
    field("session_id", hello.sessionId().length + " bytes");
    field("cipher_suites", names.of(Registry.CIPHER_SUITES, hello.suites()));
    extensions(hello.extensions(), true);
  }

  private void serverHello(ServerHello hello) {
    if (hello.isRetryRequest()) {
      lines.set(0, lines.get(0).replace("ServerHello", "HelloRetryRequest"));
    }
    field("legacy_version", names.of(Registry.VERSIONS, hello.legacyVersion()));
    field("session_id", hello.sessionId().length + " bytes");
    field("cipher_suite", names.of(Registry.CIPHER_SUITES, hello.suite()));
    extensions(hello.extensions(), false);
  }

  private void certificateRequest(WireReader in) throws TlsException {
    in.vector8(); // The context of TLS 1.3, or the kinds of key of TLS 1.2.
    if (tls12) {
      field(
          "signature_algorithms",
          names.of(Registry.SIGNATURE_SCHEMES, ExtensionBodies.readLongCodeList(in)));
      field(
          "certificate_authorities",
          Names.list(ExtensionBodies.readAuthorities(in.vector16()), Printable::name));
    } else {
      extensions(Extensions.read(in), true);
    }
  }

  private void certificates(WireReader in) throws TlsException {
    if (!tls12) {
      in.vector8();
    }
    WireReader list = in.vector24();
    if (!list.hasMore()) {
      field("certificate_list", "empty");
    }
    byte[] entries = list.rest();
    // A raw key under TLS 1.2 stands in place of the list, and starts with the tag of a SEQUENCE.
    if (tls12 && entries.length > 0 && entries[0] == DerTag.SEQUENCE) {
      field("certificate", describe(entries));
      return;
    }
    for (WireReader entry = new WireReader(entries, "the certificates"); entry.hasMore(); ) {
      field("certificate", describe(entry.opaque24()));
      if (!tls12) {
        extensions(Extensions.read(entry), false);
      }
    }
  }

  private static String describe(byte[] entry) {
    try {
      return Trace.describe(Credential.parseChain(List.of(entry)));
    } catch (TlsException noCertificate) {
      try {
        return Trace.describe(Credential.ofRawKey(PublicKeyInfo.parse(entry)));
      } catch (CryptoException noKey) {
        return entry.length + " bytes that we cannot use (" + noCertificate.summary() + ")";
      }
    }
  }

  private void ticket(WireReader in) throws TlsException {
    field("lifetime", in.u32() + " seconds");
    if (!tls12) {
      in.u32();
      in.vector8();
    }
    field("ticket", in.vector16().remaining() + " bytes");
    if (!tls12) {
      extensions(Extensions.read(in), false);
    }
  }

  private void extensions(Extensions extensions, boolean offer) {
    new ExtensionPrinter(names).lines(extensions, offer).forEach(line -> lines.add("    " + line));
  }

  private void field(String name, Object value) {
    lines.add("    " + name + ": " + value);
  }
}
