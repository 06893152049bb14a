package org.mortisetls.core.internal.spi;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;

/** An extension block, in wire order. Immutable. */
public final class Extensions {
  public static final Extensions NONE = new Builder().build();

  private final Map<Integer, byte[]> bodies;

  private Extensions(Map<Integer, byte[]> bodies) {
    this.bodies = bodies;
  }

  public static Extensions read(WireReader in) throws TlsException {
    Map<Integer, byte[]> bodies = new LinkedHashMap<>();
    WireReader block = in.vector16();
    while (block.hasMore()) {
      int type = block.u16();
      if (bodies.put(type, block.opaque16()) != null) { // RFC 8446 section 4.2
        throw new TlsException(Malformation.DUPLICATE_EXTENSION, name(type));
      }
    }
    return new Extensions(bodies);
  }

  /** Reads the block that ends a hello, which TLS 1.2 may leave out altogether. */
  static Extensions readIfPresent(WireReader in) throws TlsException {
    return in.hasMore() ? read(in) : NONE;
  }

  public void write(WireWriter out) {
    out.vector16(block -> bodies.forEach((type, body) -> block.u16(type).opaque16(body)));
  }

  public List<Integer> types() {
    return List.copyOf(bodies.keySet());
  }

  public boolean has(int type) {
    return bodies.containsKey(type);
  }

  /** Lends the body of an extension. */
  public Optional<byte[]> body(int type) {
    return Optional.ofNullable(bodies.get(type));
  }

  /** Tells whether both blocks have the extension with one body, or both lack it. */
  public boolean agreesWith(Extensions other, int type) {
    return Arrays.equals(bodies.get(type), other.bodies.get(type));
  }

  /** Parses the whole body of an extension, if it is there. */
  public <T> Optional<T> parse(int type, WireReader.Parser<T> parser) throws TlsException {
    byte[] body = bodies.get(type);
    return body == null ? Optional.empty() : Optional.of(new WireReader(body, type).whole(parser));
  }

  /** Parses the whole body of an extension that must be there (RFC 8446 section 9.2). */
  public <T> T require(int type, WireReader.Parser<T> parser) throws TlsException {
    return parse(type, parser).orElseThrow(() -> missing(type));
  }

  /** Tells whether an extension that has no body is there. */
  public boolean flag(int type) throws TlsException {
    return parse(type, body -> true).isPresent();
  }

  /** Checks that each extension answers one that we sent, in a message that may carry it. */
  public void checkAnswers(IntPredicate requested, CodeList allowedHere) throws TlsException {
    for (int type : bodies.keySet()) {
      if (!requested.test(type)) { // RFC 8446 section 4.2
        throw new TlsException(Misbehavior.UNSOLICITED_EXTENSION, name(type));
      }
      checkPlace(type, allowedHere);
    }
  }

  /** Checks a block whose unknown extensions are to be ignored. */
  public void checkKnown(CodeList allowedHere) throws TlsException {
    for (int type : bodies.keySet()) {
      if (ExtensionType.KNOWN.contains(type)) {
        checkPlace(type, allowedHere);
      }
    }
  }

  private static void checkPlace(int type, CodeList allowedHere) throws TlsException {
    if (!allowedHere.contains(type)) { // RFC 8446 section 4.2
      throw new TlsException(Misbehavior.MISPLACED_EXTENSION, name(type));
    }
  }

  public static TlsException missing(int type) {
    return new TlsException(Misbehavior.MISSING_EXTENSION, name(type));
  }

  /** Names an extension in an error. */
  public static String name(int type) {
    return "extension " + Registry.EXTENSIONS.nameOf(type).orElse(Integer.toString(type));
  }

  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.bodies.putAll(bodies);
    return builder;
  }

  /** Collects extensions. Putting one again changes its body and keeps its place. */
  public static final class Builder {
    private final Map<Integer, byte[]> bodies = new LinkedHashMap<>();

    public Builder put(int type, byte[] body) {
      bodies.put(type, body);
      return this;
    }

    public Builder put(int type, Consumer<WireWriter> body) {
      return put(type, WireWriter.encode(body));
    }

    public Builder putAll(Extensions more) {
      bodies.putAll(more.bodies);
      return this;
    }

    public Builder flag(int type) {
      return put(type, new byte[0]);
    }

    public Builder remove(int type) {
      bodies.remove(type);
      return this;
    }

    /** Moves an extension to the end, if it is there. */
    public Builder last(int type) {
      byte[] body = bodies.remove(type);
      return body == null ? this : put(type, body);
    }

    public Extensions build() {
      return new Extensions(new LinkedHashMap<>(bodies));
    }
  }
}
