package org.mortisetls.ech;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ClientHello;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireReader;

/** EncodedClientHelloInner: the inner hello, compressed and padded (RFC 9849 section 5.1). */
final class InnerHello {
  static final int OUTER_EXTENSIONS = 0xfd00;

  /** Later messages name the protocol and hold certificates, so they are padded too (6.1.3). */
  static final int FLIGHT_PADDING = 512;

  private static final byte[] INNER_MARKER = {1};
  private static final int NAME_EXTENSION_OVERHEAD = 9;
  private static final int PADDING_BLOCK = 32;

  /** The name is left out so that a hello for the public name itself is no shorter. */
  private static final CodeList NEVER_SHARED =
      CodeList.of(OuterExtension.TYPE, ExtensionType.PRE_SHARED_KEY, ExtensionType.SERVER_NAME);

  private InnerHello() {}

  static ClientHello mark(ClientHello inner) {
    return inner.edit(extensions -> extensions.put(OuterExtension.TYPE, INNER_MARKER));
  }

  /** Reads the extension of a hello that a client-facing server has opened (section 7). */
  static boolean isMarked(ClientHello hello) throws TlsException {
    return hello
        .extensions()
        .parse(
            OuterExtension.TYPE,
            in -> {
              int variant = in.u8();
              if (variant != INNER_MARKER[0]) {
                throw new TlsException(
                    EchProblem.WRONG_ECH_TYPE,
                    "type "
                        + variant
                        + "; a backend takes only hellos that its client-facing server has opened");
              }
              return variant;
            })
        .isPresent();
  }

  static byte[] encode(ClientHello inner, ClientHello outer, int maximumNameLength) {
    byte[] hello = compressed(inner, outer.extensions());
    // What sharing the ALPN list saves would tell an observer that the outer list is the real one.
    int length =
        inner.extensions().has(ExtensionType.ALPN) && outer.extensions().has(ExtensionType.ALPN)
            ? compressed(inner, outer.extensions().toBuilder().remove(ExtensionType.ALPN).build())
                .length
            : hello.length;

    // Section 6.1.3. Of the extension's overhead, its own type and length are outside its body.
    int nameExtension =
        inner.extensions().body(ExtensionType.SERVER_NAME).map(body -> body.length + 4).orElse(0);
    int padded = length + Math.max(0, maximumNameLength + NAME_EXTENSION_OVERHEAD - nameExtension);
    return Arrays.copyOf(hello, (padded + PADDING_BLOCK - 1) / PADDING_BLOCK * PADDING_BLOCK);
  }

  private static byte[] compressed(ClientHello inner, Extensions outer) {
    return inner
        .withSessionId(new byte[0])
        .withExtensions(compress(inner.extensions(), outer))
        .message()
        .body();
  }

  private static Extensions compress(Extensions inner, Extensions outer) {
    List<Integer> shared = largestSharedRun(inner, outer);
    Extensions.Builder compressed = new Extensions.Builder();
    for (int type : inner.types()) {
      if (shared.contains(type)) {
        compressed.put(
            OUTER_EXTENSIONS, out -> out.vector8(CodeList.of(shared, code -> code)::write16));
      } else {
        compressed.put(type, inner.body(type).orElseThrow());
      }
    }
    return compressed.build();
  }

  /** Finds the neighbours in {@code inner} that save most and that {@code outer} has in order. */
  private static List<Integer> largestSharedRun(Extensions inner, Extensions outer) {
    List<Integer> outerOrder = outer.types();
    List<List<Integer>> runs = new ArrayList<>();
    int lastPlace = Integer.MAX_VALUE;
    for (int type : inner.types()) {
      if (NEVER_SHARED.contains(type) || !inner.agreesWith(outer, type)) {
        lastPlace = Integer.MAX_VALUE;
        continue;
      }
      int place = outerOrder.indexOf(type);
      if (place < lastPlace) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(type);
      lastPlace = place;
    }
    return runs.stream()
        .max(
            Comparator.comparingInt(
                run ->
                    run.stream().mapToInt(type -> inner.body(type).orElseThrow().length + 2).sum()))
        .orElse(List.of());
  }

  /** Rebuilds the inner hello, and makes the checks of sections 5.1 and 7.1. */
  static ClientHello decode(byte[] encoded, ClientHello outer) throws TlsException {
    WireReader in = new WireReader(encoded, "the inner hello");
    ClientHello compressed = ClientHello.read(in);
    while (in.hasMore()) {
      if (in.u8() != 0) {
        throw new TlsException(EchProblem.INVALID_INNER_HELLO, "its padding is not zero");
      }
    }
    if (compressed.sessionId().length > 0) {
      throw new TlsException(EchProblem.INVALID_INNER_HELLO, "it has a session id of its own");
    }
    Extensions extensions = expand(compressed.extensions(), outer.extensions());
    if (!Arrays.equals(extensions.body(OuterExtension.TYPE).orElse(null), INNER_MARKER)) {
      throw new TlsException(EchProblem.INVALID_INNER_HELLO, "it is not marked as inner");
    }
    Optional<CodeList> versions =
        extensions.parse(ExtensionType.SUPPORTED_VERSIONS, InnerHello::readCodes);
    if (versions.isEmpty()
        || versions.get().toList().stream()
            .anyMatch(version -> version <= ProtocolVersion.TLS_1_2.code())) {
      throw new TlsException(EchProblem.INVALID_INNER_HELLO, "it offers TLS 1.2 or below");
    }
    return compressed.withSessionId(outer.sessionId()).withExtensions(extensions);
  }

  /**
   * One pass over each block (appendix A). An outer extension is copied at most once and never the
   * payload, so the result is no larger than the outer hello.
   */
  private static Extensions expand(Extensions compressed, Extensions outer) throws TlsException {
    Extensions.Builder expanded = new Extensions.Builder();
    Iterator<Integer> unread = outer.types().iterator();
    for (int type : compressed.types()) {
      if (type != OUTER_EXTENSIONS) {
        expanded.put(type, compressed.body(type).orElseThrow());
        continue;
      }
      for (int wanted : compressed.require(OUTER_EXTENSIONS, InnerHello::readCodes).toList()) {
        if (wanted == OuterExtension.TYPE || compressed.has(wanted)) {
          throw new TlsException(
              EchProblem.INVALID_OUTER_EXTENSIONS,
              "extension " + wanted + " may not be taken from the outer hello");
        }
        skipTo(wanted, unread);
        expanded.put(wanted, outer.body(wanted).orElseThrow());
      }
    }
    return expanded.build();
  }

  private static void skipTo(int wanted, Iterator<Integer> unread) throws TlsException {
    while (unread.hasNext()) {
      if (unread.next() == wanted) {
        return;
      }
    }
    throw new TlsException(
        EchProblem.INVALID_OUTER_EXTENSIONS,
        "extension " + wanted + " is missing, repeated or out of order");
  }

  private static CodeList readCodes(WireReader in) throws TlsException {
    return CodeList.read16(in.vector8());
  }
}
