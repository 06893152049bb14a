package org.mortisetls.platform.internal.windows;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The native memory and handles of one job on one thread, which are all released together. Pointers
 * are {@code long}s. It reaches {@code java.lang.foreign} by reflection, so that the module builds
 * and loads on JDK 17.
 */
final class NativeScope implements AutoCloseable {
  /** A function of a Windows library. Its arguments are {@link Integer}s and {@link Long}s. */
  record Function(String name, MethodHandle handle) {}

  private static final Class<?> ARENA = type("Arena");
  private static final Class<?> SEGMENT = type("MemorySegment");
  private static final Class<?> LAYOUT = type("MemoryLayout");
  private static final Class<?> LINKER = type("Linker");
  private static final Class<?> OPTION = type("Linker$Option");
  private static final Class<?> LOOKUP = type("SymbolLookup");
  private static final Class<?> DESCRIPTOR = type("FunctionDescriptor");
  private static final Class<?> PATH_ELEMENT = type("MemoryLayout$PathElement");

  private static final Method NEW_ARENA = method(ARENA, "ofConfined");
  private static final Method CLOSE = method(ARENA, "close");
  private static final Method ALLOCATE = method(ARENA, "allocate", long.class, long.class);
  private static final Method ADDRESS = method(SEGMENT, "address");
  private static final Method AS_BUFFER = method(SEGMENT, "asByteBuffer");
  private static final Method OF_ADDRESS = method(SEGMENT, "ofAddress", long.class);
  private static final Method REINTERPRET = method(SEGMENT, "reinterpret", long.class);

  private static final String LAST_ERROR = "GetLastError";
  private static final Object STATE = invoke(method(OPTION, "captureStateLayout"), null);
  private static final long STATE_SIZE = (Long) invoke(method(LAYOUT, "byteSize"), STATE);

  private final Object arena = invoke(NEW_ARENA, null);
  private final Object state = invoke(ALLOCATE, arena, STATE_SIZE, (long) Long.BYTES);
  private final Deque<Runnable> releases = new ArrayDeque<>();

  /** Finds a function. Each of its types is {@code int.class}, {@code long.class} or void. */
  static Function bind(Path library, String name, Class<?> result, Class<?>... parameters) {
    Object forever = invoke(method(ARENA, "global"), null);
    Object lookup =
        invoke(method(LOOKUP, "libraryLookup", Path.class, ARENA), null, library, forever);
    Object symbol =
        ((Optional<?>) invoke(method(LOOKUP, "find", String.class), lookup, name))
            .orElseThrow(() -> new IllegalStateException(library + " lacks " + name));
    Object layouts = arrayOf(LAYOUT, Stream.of(parameters).map(NativeScope::layout).toArray());
    Object descriptor =
        result == void.class
            ? invoke(method(DESCRIPTOR, "ofVoid", LAYOUT.arrayType()), null, layouts)
            : invoke(
                method(DESCRIPTOR, "of", LAYOUT, LAYOUT.arrayType()),
                null,
                layout(result),
                layouts);
    Object capture =
        invoke(
            method(OPTION, "captureCallState", String[].class),
            null,
            arrayOf(String.class, LAST_ERROR));
    Object handle =
        invoke(
            method(LINKER, "downcallHandle", SEGMENT, DESCRIPTOR, OPTION.arrayType()),
            invoke(method(LINKER, "nativeLinker"), null),
            symbol,
            descriptor,
            arrayOf(OPTION, capture));
    return new Function(name, (MethodHandle) handle);
  }

  /** Calls a function, and returns its result, or zero if it has none. */
  long call(Function function, Object... arguments) {
    List<Object> all = new ArrayList<>(List.of(state));
    all.addAll(List.of(arguments));
    try {
      return function.handle.invokeWithArguments(all) instanceof Number result
          ? result.longValue()
          : 0;
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("a native call throws no checked exception", e);
    }
  }

  /** Returns what {@code GetLastError} said just after the latest call. */
  int lastError() {
    Object member = invoke(method(PATH_ELEMENT, "groupElement", String.class), null, LAST_ERROR);
    Method byteOffset = method(LAYOUT, "byteOffset", PATH_ELEMENT.arrayType());
    long offset = (Long) invoke(byteOffset, STATE, arrayOf(PATH_ELEMENT, member));
    return buffer(state).getInt(Math.toIntExact(offset));
  }

  /** Arranges for a call when the scope closes. The latest that was arranged comes first. */
  void releaseWith(Function function, Object... arguments) {
    releases.push(() -> call(function, arguments));
  }

  /** Returns the address of zeroed memory, which is aligned for any structure. */
  long allocate(int size) {
    return (Long) invoke(ADDRESS, invoke(ALLOCATE, arena, (long) size, (long) Long.BYTES));
  }

  /** Returns the address of a native copy. */
  long copy(byte[] bytes) {
    long address = allocate(bytes.length);
    view(address, bytes.length).put(bytes);
    return address;
  }

  /** Views memory that the caller knows to be there. */
  static ByteBuffer view(long address, int size) {
    if (address == 0) {
      throw new IllegalStateException("Windows returned a null pointer");
    }
    return buffer(invoke(REINTERPRET, invoke(OF_ADDRESS, null, address), (long) size));
  }

  @Override
  public void close() {
    try {
      releases.forEach(Runnable::run);
    } finally {
      invoke(CLOSE, arena);
    }
  }

  private static ByteBuffer buffer(Object segment) {
    return ((ByteBuffer) invoke(AS_BUFFER, segment)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static Object layout(Class<?> type) {
    try {
      return type("ValueLayout").getField(type == int.class ? "JAVA_INT" : "JAVA_LONG").get(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Object arrayOf(Class<?> type, Object... elements) {
    Object array = Array.newInstance(type, elements.length);
    System.arraycopy(elements, 0, array, 0, elements.length);
    return array;
  }

  private static Class<?> type(String name) {
    return requireNonNull(Class.forName(Object.class.getModule(), "java.lang.foreign." + name));
  }

  private static Method method(Class<?> owner, String name, Class<?>... parameters) {
    try {
      return owner.getMethod(name, parameters);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("this JDK's java.lang.foreign is not that of JDK 22", e);
    }
  }

  private static Object invoke(Method method, @Nullable Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
