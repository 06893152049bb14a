package org.mortisetls.provider.awslc.internal.ffi;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.mortisetls.provider.awslc.internal.ffi.CType.IN;
import static org.mortisetls.provider.awslc.internal.ffi.CType.INT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.OUT;
import static org.mortisetls.provider.awslc.internal.ffi.CType.POINTER;
import static org.mortisetls.provider.awslc.internal.ffi.CType.SIZE;
import static org.mortisetls.provider.awslc.internal.ffi.CType.VOID;

import java.lang.invoke.MethodHandle;
import java.util.Collections;
import java.util.List;

/**
 * A function of AWS-LC whose arguments are boxed, which is lost in the cost of a public-key
 * operation. Hashes use {@link FrequentCalls}, and records a signature of their own.
 *
 * <p>Linking one signature takes a new JVM about ten milliseconds, so all these functions share
 * one. That is sound in every 64-bit calling convention: an integer takes the register that a
 * pointer would, and surplus arguments are ignored. On the stack, where sizes may matter, we pass
 * no {@code int}.
 */
public final class NativeFunction {
  private static final int WORDS = 11;
  private static final int WORDS_IN_REGISTERS = 8;
  private static final MethodHandle CRITICAL = Foreign.critical(POINTER, words());
  private static final Object ZERO = Foreign.word(0);

  private static final NativeFunction ERR_GET_ERROR = new NativeFunction(INT, "ERR_get_error");
  private static final NativeFunction ERR_CLEAR_ERROR = new NativeFunction(VOID, "ERR_clear_error");
  private static final NativeFunction ERR_ERROR_STRING =
      new NativeFunction(POINTER, "ERR_error_string_n", INT, OUT, SIZE);

  private final String name;
  private final Object function;
  private final CType result;
  private final CType[] parameters;

  public NativeFunction(CType result, String name, CType... parameters) {
    if (parameters.length > WORDS || List.of(parameters).lastIndexOf(INT) >= WORDS_IN_REGISTERS) {
      throw new IllegalArgumentException(name + " does not fit the shared signature");
    }
    this.name = name;
    this.function = Library.function(name);
    this.result = result;
    this.parameters = parameters;
  }

  /** Makes a short call on the caller's arrays, and returns the result as it is. */
  public long call(Object... arguments) {
    return invoke(CRITICAL, arguments);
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
    Object[] addresses = arguments.clone();
    NativeCopy[] copies = new NativeCopy[arguments.length];
    try {
      for (int i = 0; i < arguments.length; i++) {
        if (isMemory(parameters[i])) {
          copies[i] = new NativeCopy(arguments[i]);
          addresses[i] = copies[i].address();
        }
      }
      long outcome = invoke(Ordinary.HANDLE, addresses);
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

  private long invoke(MethodHandle handle, Object[] arguments) {
    if (arguments.length != parameters.length) {
      throw new IllegalArgumentException(name + " takes " + parameters.length + " arguments");
    }
    long register;
    try {
      register =
          (long)
              handle.invokeExact(
                  function,
                  word(arguments, 0),
                  word(arguments, 1),
                  word(arguments, 2),
                  word(arguments, 3),
                  word(arguments, 4),
                  word(arguments, 5),
                  word(arguments, 6),
                  word(arguments, 7),
                  word(arguments, 8),
                  word(arguments, 9),
                  word(arguments, 10));
    } catch (Throwable e) {
      throw Foreign.unchecked(e);
    }
    return result == VOID ? 0 : result == INT ? (int) register : register;
  }

  private static Object word(Object[] arguments, int at) {
    if (at >= arguments.length) {
      return ZERO;
    } else if (arguments[at] instanceof Number number) {
      return Foreign.word(number.longValue());
    } else if (arguments[at] instanceof byte[] bytes) {
      return Foreign.segment(bytes);
    } else if (arguments[at] instanceof long[] longs) {
      return Foreign.segment(longs);
    }
    return arguments[at]; // It is a segment already.
  }

  private static CType[] words() {
    return Collections.nCopies(WORDS, IN).toArray(CType[]::new);
  }

  /** It is linked on first use, as a process with P-256 keys makes no long call. */
  private static final class Ordinary {
    static final MethodHandle HANDLE = Foreign.ordinary(POINTER, words());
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
