package org.mortisetls.core.internal.spi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
  public static final Extensions NONE = new Extensions(new byte[0], new long[0]);

  /** The type and the length that stand before each body. */
  private static final int HEADER_LENGTH = 4;

  /** The extensions as they are on the wire, without the length of the block. */
  private final byte[] block;

  /** Each extension's type over its offset. It is sorted, as a peer may send thousands. */
  private final long[] index;

  private Extensions(byte[] block, long[] index) {
    this.block = block;
    this.index = index;
  }

  public static Extensions read(WireReader in) throws TlsException {
    byte[] block =
        in.vector16()
            .span(
                entries -> {
                  while (entries.hasMore()) {
                    entries.u16();
                    entries.skip(entries.u16());
                  }
                  return entries;
                });
    Extensions extensions = of(block);
    int repeated = extensions.repeatedType();
    if (repeated >= 0) { // RFC 8446 section 4.2
      throw new TlsException(Malformation.DUPLICATE_EXTENSION, name(repeated));
    }
    return extensions;
  }

  /** Reads the block that ends a hello, which TLS 1.2 may leave out altogether. */
  static Extensions readIfPresent(WireReader in) throws TlsException {
    return in.hasMore() ? read(in) : NONE;
  }

  /** Indexes a block whose lengths add up. */
  private static Extensions of(byte[] block) {
    int count = 0;
    for (int at = 0; at < block.length; at = end(block, at)) {
      count++;
    }
    if (count == 0) {
      return NONE;
    }
    long[] index = new long[count];
    for (int at = 0; at < block.length; at = end(block, at)) {
      index[--count] = (long) u16(block, at) << Integer.SIZE | at;
    }
    Arrays.sort(index);
    return new Extensions(block, index);
  }

  private static int u16(byte[] block, int at) {
    return (block[at] & 0xff) << 8 | (block[at + 1] & 0xff);
  }

  /** Returns where the extension that starts {@code at} ends. */
  private static int end(byte[] block, int at) {
    return at + HEADER_LENGTH + u16(block, at + 2);
  }

  private int typeAt(int place) {
    return (int) (index[place] >>> Integer.SIZE);
  }

  /** Returns a type that is there twice, or -1. */
  private int repeatedType() {
    for (int place = 1; place < index.length; place++) {
      if (typeAt(place) == typeAt(place - 1)) {
        return typeAt(place);
      }
    }
    return -1;
  }

  /** Returns where an extension starts, or -1. */
  private int find(int type) {
    int found = Arrays.binarySearch(index, (long) type << Integer.SIZE);
    int place = found >= 0 ? found : -found - 1;
    return place < index.length && typeAt(place) == type ? (int) index[place] : -1;
  }

  public void write(WireWriter out) {
    out.opaque16(block);
  }

  /** Returns how many bytes {@link #write} writes. */
  public int wireLength() {
    return Short.BYTES + block.length;
  }

  public List<Integer> types() {
    List<Integer> types = new ArrayList<>(index.length);
    for (int at = 0; at < block.length; at = end(block, at)) {
      types.add(u16(block, at));
    }
    return Collections.unmodifiableList(types);
  }

  public boolean has(int type) {
    return find(type) >= 0;
  }

  public boolean endsWith(int type) {
    return has(type) && end(block, find(type)) == block.length;
  }

  /** Returns a copy of the body of an extension. */
  public Optional<byte[]> body(int type) {
    int at = find(type);
    return at < 0 ? Optional.empty() : Optional.of(bodyAt(at));
  }

  private byte[] bodyAt(int at) {
    return Arrays.copyOfRange(block, at + HEADER_LENGTH, end(block, at));
  }

  /** Tells whether both blocks have the extension with one body, or both lack it. */
  public boolean agreesWith(Extensions other, int type) {
    int ours = find(type);
    int theirs = other.find(type);
    return (ours < 0 || theirs < 0)
        ? ours == theirs
        : Arrays.equals(
            block, ours, end(block, ours), other.block, theirs, end(other.block, theirs));
  }

  /** Parses the whole body of an extension, if it is there. */
  public <T> Optional<T> parse(int type, WireReader.Parser<T> parser) throws TlsException {
    int at = find(type);
    return at < 0
        ? Optional.empty()
        : Optional.of(
            new WireReader(block, at + HEADER_LENGTH, end(block, at), type).whole(parser));
  }

  /** Parses the whole body of an extension that must be there (RFC 8446 section 9.2). */
  public <T> T require(int type, WireReader.Parser<T> parser) throws TlsException {
    return parse(type, parser).orElseThrow(() -> missing(type));
  }

  /** Tells whether an extension that has no body is there. */
  public boolean flag(int type) throws TlsException {
    return parse(type, body -> true).isPresent();
  }

  /** Checks that an extension is empty, if it is there. */
  public void requireNoBody(int type) throws TlsException {
    flag(type);
  }

  /** Checks that each extension answers one that we sent, in a message that may carry it. */
  public void checkAnswers(IntPredicate requested, CodeList allowedHere) throws TlsException {
    for (int at = 0; at < block.length; at = end(block, at)) {
      int type = u16(block, at);
      if (!requested.test(type)) { // RFC 8446 section 4.2
        throw new TlsException(Misbehavior.UNSOLICITED_EXTENSION, name(type));
      }
      checkPlace(type, allowedHere);
    }
  }

  /** Checks a block whose unknown extensions are to be ignored. */
  public void checkKnown(CodeList allowedHere) throws TlsException {
    for (int at = 0; at < block.length; at = end(block, at)) {
      if (ExtensionType.KNOWN.contains(u16(block, at))) {
        checkPlace(u16(block, at), allowedHere);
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

  Extensions withEnd(byte[] end) {
    byte[] changed = block.clone();
    System.arraycopy(end, 0, changed, changed.length - end.length, end.length);
    return new Extensions(changed, index);
  }

  public Builder toBuilder() {
    return new Builder(block.length).putAll(this);
  }

  /** Collects extensions. Putting one again changes its body and keeps its place. */
  public static final class Builder {
    /** All that was put, in order. Only {@link #build} looks for repeats, which are rare. */
    private WireWriter out;

    public Builder() {
      this(0);
    }

    public Builder(int expectedSize) {
      out = new WireWriter(expectedSize);
    }

    public Builder put(int type, byte[] body) {
      out.u16(type).opaque16(body);
      return this;
    }

    public Builder put(int type, Consumer<WireWriter> body) {
      out.u16(type).vector16(body);
      return this;
    }

    public Builder putAll(Extensions more) {
      out.bytes(more.block);
      return this;
    }

    public Builder flag(int type) {
      out.u16(type).u16(0);
      return this;
    }

    public Builder remove(int type) {
      Extensions before = build();
      int at = before.find(type);
      if (at >= 0) {
        byte[] block = before.block;
        out =
            new WireWriter(block.length)
                .bytes(block, 0, at)
                .bytes(block, end(block, at), block.length);
      }
      return this;
    }

    public Extensions build() {
      Extensions all = of(out.toArray());
      if (all.repeatedType() < 0) {
        return all;
      }
      Map<Integer, byte[]> latest = new LinkedHashMap<>();
      for (int at = 0; at < all.block.length; at = end(all.block, at)) {
        latest.put(u16(all.block, at), all.bodyAt(at));
      }
      out = new WireWriter(all.block.length);
      latest.forEach(this::put);
      return of(out.toArray());
    }
  }
}
