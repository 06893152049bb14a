package org.mortisetls.core.internal.spi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.CodePoint;
import org.mortisetls.api.error.TlsException;

/** A list of code points as a peer sent it, known to us or not. Immutable. */
public final class CodeList {
  public static final CodeList EMPTY = new CodeList(new int[0]);

  private final int[] codes;

  private CodeList(int[] codes) {
    this.codes = codes;
  }

  public static CodeList of(int... codes) {
    return new CodeList(codes.clone());
  }

  public static <T> CodeList of(List<T> values, ToIntFunction<T> code) {
    int[] codes = new int[values.size()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = code.applyAsInt(values.get(i));
    }
    return new CodeList(codes);
  }

  /** Returns the codes of {@code values}, behind {@code first}. */
  public static <T> CodeList of(int first, List<T> values, ToIntFunction<T> code) {
    int[] codes = new int[1 + values.size()];
    codes[0] = first;
    for (int i = 1; i < codes.length; i++) {
      codes[i] = code.applyAsInt(values.get(i - 1));
    }
    return new CodeList(codes);
  }

  public static CodeList of(List<? extends CodePoint> values) {
    return of(values, CodePoint::code);
  }

  /** Reads all of {@code vector}, which may not be empty, as 8-bit codes. */
  public static CodeList read8(WireReader vector) throws TlsException {
    int[] codes = new int[vector.nonEmpty().remaining()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = vector.u8();
    }
    return new CodeList(codes);
  }

  /** Reads all of {@code vector}, which may not be empty, as 16-bit codes. */
  public static CodeList read16(WireReader vector) throws TlsException {
    int[] codes = new int[vector.nonEmpty().remaining() / 2];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = vector.u16();
    }
    vector.end();
    return new CodeList(codes);
  }

  public void write8(WireWriter out) {
    for (int code : codes) {
      out.u8(code);
    }
  }

  public void write16(WireWriter out) {
    for (int code : codes) {
      out.u16(code);
    }
  }

  public int size() {
    return codes.length;
  }

  public boolean isEmpty() {
    return codes.length == 0;
  }

  public boolean contains(int code) {
    for (int listed : codes) {
      if (listed == code) {
        return true;
      }
    }
    return false;
  }

  public boolean contains(CodePoint value) {
    return contains(value.code());
  }

  public CodeList followedBy(CodeList more) {
    if (more.isEmpty()) {
      return this;
    }
    int[] joined = Arrays.copyOf(codes, codes.length + more.codes.length);
    System.arraycopy(more.codes, 0, joined, codes.length, more.codes.length);
    return new CodeList(joined);
  }

  /** Returns those of {@code known} that are listed, in this list's order, each once. */
  public <T> List<T> select(List<T> known, ToIntFunction<T> codeOf) {
    if (isExactly(known, codeOf)) {
      return List.copyOf(known);
    }
    int[] unmatched = of(known, codeOf).codes;
    List<T> selected = new ArrayList<>(Math.min(codes.length, unmatched.length));
    for (int code : codes) {
      for (int i = 0; i < unmatched.length; i++) {
        if (unmatched[i] == code) {
          unmatched[i] = -1; // No code is negative, so it is not selected again.
          selected.add(known.get(i));
        }
      }
    }
    return List.copyOf(selected);
  }

  /** Tells whether these are the codes of {@code values} in their order, apart from GREASE. */
  private <T> boolean isExactly(List<T> values, ToIntFunction<T> codeOf) {
    int matched = 0;
    for (int code : codes) {
      if (matched < values.size() && code == codeOf.applyAsInt(values.get(matched))) {
        matched++;
      } else if (!isGrease(code)) {
        return false;
      }
    }
    return matched == values.size();
  }

  public <T extends CodePoint> List<T> select(List<T> known) {
    return select(known, CodePoint::code);
  }

  public List<Integer> toList() {
    return Arrays.stream(codes).boxed().toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CodeList that && Arrays.equals(codes, that.codes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(codes);
  }

  @Override
  public String toString() {
    return Arrays.stream(codes)
        .limit(24)
        .mapToObj(CodeList::hex)
        .collect(Collectors.joining(" ", "[", codes.length > 24 ? " ...]" : "]"));
  }

  /** Tells whether a 16-bit code is one of those that RFC 8701 reserves. */
  public static boolean isGrease(int code) {
    return (code & 0x0f0f) == 0x0a0a && code >>> 8 == (code & 0xff);
  }

  public static String hex(int code) {
    return "0x" + HexFormat.of().toHexDigits((short) code);
  }
}
