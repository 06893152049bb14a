package org.mortisetls.provider.awslc.internal.ffi;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;

import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A function of AWS-LC, linked when it is first called, as linking takes milliseconds. Its
 * arguments are boxed, which is lost in the cost of a public-key operation. Records and hashes use
 * {@link Foreign#critical} directly.
 */
public final class NativeFunction {
  private static final NativeFunction ERR_GET_ERROR = new NativeFunction(INT, "ERR_get_error");
  private static final NativeFunction ERR_CLEAR_ERROR = new NativeFunction(VOID, "ERR_clear_error");
  private static final NativeFunction ERR_ERROR_STRING =
      new NativeFunction(POINTER, "ERR_error_string_n", INT, OUT, SIZE);

  private final String name;
  private final Object function;
  private final CType result;
  private final CType[] parameters;
  private volatile @Nullable MethodHandle critical;
  private volatile @Nullable MethodHandle ordinary;

  public NativeFunction(CType result, String name, CType... parameters) {
    this.name = name;
    this.function = Library.function(name);
    this.result = result;
    this.parameters = parameters;
  }

  /** Makes a short call on the caller's arrays, and returns the result as it is. */
  public long call(Object... arguments) {
    MethodHandle handle = critical;
    if (handle == null) {
      handle = Foreign.critical(result, parameters);
      critical = handle;
    }
    Object[] linked = withFunction(arguments);
    for (int i = 1; i < linked.length; i++) {
      if (linked[i] instanceof byte[] bytes) {
        linked[i] = Foreign.segment(bytes);
      } else if (linked[i] instanceof long[] words) {
        linked[i] = Foreign.segment(words);
      }
    }
    return invoke(handle, linked);
  }

  /** Makes a short call that only a broken library fails, and returns its result. */
  public long require(Object... arguments) {
    return orFail(call(arguments));
  }

  /** Makes a call that may refuse its input. Returns its result, or 0 for a refusal. */
  public long attempt(CallLength length, Object... arguments) {
    long outcome = length == CallLength.SHORT ? call(arguments) : callOnCopies(arguments);
    if (isSuccess(outcome)) {
      return outcome;
    }
    clearErrors();
    return 0;
  }

  /** Makes a call that only a broken library fails, and returns its result. */
  public long require(CallLength length, Object... arguments) {
    return orFail(length == CallLength.SHORT ? call(arguments) : callOnCopies(arguments));
  }

  private long orFail(long outcome) {
    if (!isSuccess(outcome)) {
      throw failure(name);
    }
    return outcome;
  }

  private boolean isSuccess(long outcome) {
    return result == INT ? outcome > 0 : outcome != 0;
  }

  /** The collector may move arrays during an ordinary call, so the function gets copies. */
  private long callOnCopies(Object[] arguments) {
    MethodHandle handle = ordinary;
    if (handle == null) {
      CType[] addresses = parameters.clone();
      Arrays.setAll(addresses, i -> isMemory(parameters[i]) ? POINTER : parameters[i]);
      handle = Foreign.ordinary(result, addresses);
      ordinary = handle;
    }
    Object[] linked = withFunction(arguments);
    NativeCopy[] copies = new NativeCopy[arguments.length];
    try {
      for (int i = 0; i < arguments.length; i++) {
        if (isMemory(parameters[i])) {
          copies[i] = new NativeCopy(arguments[i]);
          linked[i + 1] = copies[i].address();
        }
      }
      long outcome = invoke(handle, linked);
      for (int i = 0; i < arguments.length; i++) {
        if (parameters[i] == OUT) {
          copies[i].copyBack();
        }
      }
      return outcome;
    } finally {
      for (NativeCopy copy : copies) {
        if (copy != null) {
          copy.free();
        }
      }
    }
  }

  private static boolean isMemory(CType type) {
    return type == IN || type == OUT;
  }

  private Object[] withFunction(Object[] arguments) {
    Object[] linked = new Object[arguments.length + 1];
    linked[0] = function;
    System.arraycopy(arguments, 0, linked, 1, arguments.length);
    return linked;
  }

  private static long invoke(MethodHandle handle, Object[] linked) {
    try {
      return handle.invokeWithArguments(linked) instanceof Number number ? number.longValue() : 0;
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
  }

  /** Empties this thread's queue of errors, so that none is taken for the cause of a later one. */
  public static void clearErrors() {
    ERR_CLEAR_ERROR.call();
  }

  /** Returns the error for a function that has just failed on valid input. */
  public static IllegalStateException failure(String function) {
    byte[] text = new byte[160];
    ERR_ERROR_STRING.call((int) ERR_GET_ERROR.call(), text, text.length);
    clearErrors();
    return new IllegalStateException(
        "AWS-LC failed in " + function + ": " + new String(text, US_ASCII).trim());
  }
}
