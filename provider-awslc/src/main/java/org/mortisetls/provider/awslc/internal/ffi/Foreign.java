package org.mortisetls.provider.awslc.internal.ffi;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/**
 * The part of {@code java.lang.foreign} that this module needs. It is reached by name, so that the
 * module compiles on JDK 17 and every JDK builds the same jar. A {@code MemorySegment} therefore
 * has the type {@code Object}. The handles are constants, which the JIT compiler inlines.
 */
public final class Foreign {
  private static final String PACKAGE = "java.lang.foreign";
  private static final Class<?> SEGMENT = type("MemorySegment");
  private static final Class<?> ARENA = type("Arena");
  private static final Class<?> LAYOUT = type("MemoryLayout");
  private static final Class<?> DESCRIPTOR = type("FunctionDescriptor");
  private static final Class<?> LINKER = type("Linker");
  private static final Class<?> OPTION = type("Linker$Option");
  private static final Class<?> LOOKUP = type("SymbolLookup");

  private static final MethodHandle OF_BYTES = handle(SEGMENT, "ofArray", byte[].class);
  private static final MethodHandle OF_LONGS = handle(SEGMENT, "ofArray", long[].class);
  private static final MethodHandle OF_BUFFER = handle(SEGMENT, "ofBuffer", Buffer.class);
  private static final MethodHandle SLICE = handle(SEGMENT, "asSlice", long.class, long.class);
  private static final MethodHandle ADDRESS = handle(SEGMENT, "address");
  private static final MethodHandle BYTE_SIZE = handle(SEGMENT, "byteSize");
  private static final MethodHandle OVERLAP = handle(SEGMENT, "asOverlappingSlice", SEGMENT);
  private static final MethodHandle OF_ADDRESS = handle(SEGMENT, "ofAddress", long.class);
  private static final MethodHandle FIND = handle(LOOKUP, "find", String.class);

  private static final MethodHandle DOWNCALL =
      handle(LINKER, "downcallHandle", DESCRIPTOR, OPTION.arrayType());

  private Foreign() {}

  /** Loads a library for the life of the process, and returns its {@code SymbolLookup}. */
  static Object load(Path library) {
    try {
      Object forever = handle(ARENA, "global").invokeExact();
      return handle(LOOKUP, "libraryLookup", Path.class, ARENA).invokeExact(library, forever);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  static Optional<?> find(Object lookup, String symbol) {
    try {
      return (Optional<?>) FIND.invokeExact(lookup, symbol);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /**
   * Links a call that works on Java's own arrays. The garbage collector waits for it, so it has to
   * be short. The handle takes the function first, and a segment for each IN and OUT.
   */
  public static MethodHandle critical(CType result, CType... parameters) {
    return link(result, parameters, true);
  }

  /** Links a call that may take long, and whose segments must lie outside the heap. */
  static MethodHandle ordinary(CType result, CType... parameters) {
    return link(result, parameters, false);
  }

  private static MethodHandle link(CType result, CType[] parameters, boolean critical) {
    Object[] layouts = (Object[]) Array.newInstance(LAYOUT, parameters.length);
    for (int i = 0; i < parameters.length; i++) {
      layouts[i] = layout(parameters[i]);
    }
    Object[] options = (Object[]) Array.newInstance(OPTION, critical ? 1 : 0);
    try {
      if (critical) {
        options[0] = handle(OPTION, "critical", boolean.class).invokeExact(true);
      }
      Object descriptor =
          result == CType.VOID
              ? handle(DESCRIPTOR, "ofVoid", layouts.getClass()).invoke(layouts)
              : handle(DESCRIPTOR, "of", LAYOUT, layouts.getClass())
                  .invoke(layout(result), layouts);
      Object linker = handle(LINKER, "nativeLinker").invokeExact();
      return hideTypes((MethodHandle) DOWNCALL.invoke(linker, descriptor, options));
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  private static Object layout(CType type) {
    return constant(
        switch (type) {
          case INT -> "JAVA_INT";
          case SIZE, POINTER -> "JAVA_LONG";
          case IN, OUT -> "ADDRESS";
          case VOID -> throw new IllegalArgumentException("no value is void");
        });
  }

  /** Returns the bytes in a pointer. */
  static long addressSize() {
    try {
      return (long) handle(LAYOUT, "byteSize").invokeExact(constant("ADDRESS"));
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Returns an empty segment, which passes {@code value} to a function as it is. */
  public static Object word(long value) {
    try {
      return OF_ADDRESS.invokeExact(value);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  public static Object segment(byte[] array) {
    try {
      return OF_BYTES.invokeExact(array);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Returns a range of an array, which it checks. */
  public static Object segment(byte[] array, int offset, int length) {
    try {
      return SLICE.invokeExact(segment(array), (long) offset, (long) length);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  public static Object segment(long[] array) {
    try {
      return OF_LONGS.invokeExact(array);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Returns a range of a buffer, which it checks. A call keeps that memory from being freed. */
  public static Object segment(ByteBuffer buffer, int offset, int length) {
    try {
      // The JIT compiler removes a direct segment's slice more reliably than a buffer's.
      long start = (long) offset - buffer.position();
      return start < 0
          ? OF_BUFFER.invokeExact((Buffer) buffer.slice(offset, length))
          : SLICE.invokeExact(
              (Object) OF_BUFFER.invokeExact((Buffer) buffer), start, (long) length);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Does the same for a buffer that {@link ByteBuffer#hasArray()}, by a shorter way. */
  public static Object arraySegment(ByteBuffer buffer, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, buffer.limit());
    return segment(buffer.array(), buffer.arrayOffset() + offset, length);
  }

  /** Copies native memory to the start of a segment. */
  static void copy(long address, long size, Object target) {
    try {
      Object source = Copying.REINTERPRET.invokeExact(word(address), size);
      Object unused = Copying.COPY_FROM.invokeExact(target, source);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Only long calls copy, and a process with P-256 keys makes none. */
  private static final class Copying {
    static final MethodHandle REINTERPRET = handle(SEGMENT, "reinterpret", long.class);
    static final MethodHandle COPY_FROM = handle(SEGMENT, "copyFrom", SEGMENT);
  }

  /** Tells whether two segments share memory without starting at the same byte. */
  public static boolean overlapAskew(Object first, Object second) {
    try {
      long shift = (long) ADDRESS.invokeExact(first) - (long) ADDRESS.invokeExact(second);
      // Segments of two arrays may have the same addresses, so the JDK has the last word.
      return shift != 0
          && -(long) BYTE_SIZE.invokeExact(first) < shift
          && shift < (long) BYTE_SIZE.invokeExact(second)
          && ((Optional<?>) OVERLAP.invokeExact(first, second)).isPresent();
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** Passes on what a handle threw. None of ours throws a checked exception. */
  public static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException known ? known : new IllegalStateException(thrown);
  }

  private static Class<?> type(String name) {
    try {
      return Class.forName(PACKAGE + "." + name);
    } catch (ClassNotFoundException e) {
      throw unchecked(e);
    }
  }

  private static Object constant(String name) {
    try {
      return type("ValueLayout").getField(name).get(null);
    } catch (ReflectiveOperationException e) {
      throw unchecked(e);
    }
  }

  /** {@code Method.invoke} is avoided, as a new JVM would generate a dozen classes for it. */
  private static MethodHandle handle(Class<?> owner, String name, Class<?>... parameters) {
    try {
      return hideTypes(
          MethodHandles.lookup().unreflect(owner.getMethod(name, parameters)).asFixedArity());
    } catch (ReflectiveOperationException e) {
      throw unchecked(e);
    }
  }

  /**
   * Puts {@code Object} for each interface of {@code java.lang.foreign}. Unlike {@code asType},
   * this generates no code: the JVM checks an interface when one of its methods is called.
   */
  private static MethodHandle hideTypes(MethodHandle handle) {
    Class<?>[] parameters = handle.type().parameterArray();
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = hidden(parameters[i]);
    }
    return MethodHandles.explicitCastArguments(
        handle, MethodType.methodType(hidden(handle.type().returnType()), parameters));
  }

  private static Class<?> hidden(Class<?> type) {
    return type.isInterface() && type.getPackageName().equals(PACKAGE) ? Object.class : type;
  }
}
