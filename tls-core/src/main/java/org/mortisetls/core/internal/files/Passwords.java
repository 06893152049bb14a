package org.mortisetls.core.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.KeyFileException.Kind;

/**
 * The ways in which a writer may have understood one password, and the work that trying them on one
 * key or key store may cost.
 */
final class Passwords {
  private static final int MOST_ITERATIONS = 10_000_000;
  private static final int MOST_ITERATIONS_IN_ALL = 50_000_000;

  /** Yields nothing if the password is wrong. */
  interface Attempt<T> {
    Optional<T> with(Password password) throws GeneralSecurityException, UnusableFileException;
  }

  private enum Form {
    UNICODE,
    /** Before 1.1.0, OpenSSL took each byte of UTF-8 for a character. */
    BYTE_BY_BYTE,
    /** Unlike the empty password, this one lacks even the terminator (RFC 7292 appendix B.2). */
    ABSENT
  }

  private final boolean given;
  private final List<Password> candidates = new ArrayList<>();
  private long spent;

  Passwords(char @Nullable [] password) {
    given = password != null;
    if (password != null && password.length > 0) {
      candidates.add(new Password(password, Form.UNICODE));
      if (CharBuffer.wrap(password).chars().anyMatch(c -> c >= 0x80)) {
        candidates.add(new Password(password, Form.BYTE_BY_BYTE));
      }
    }
    // An export "without a password" has one of these two.
    candidates.add(new Password(new char[0], Form.UNICODE));
    candidates.add(new Password(new char[0], Form.ABSENT));
  }

  boolean wasGiven() {
    return given;
  }

  /** Returns the first result. The form that yields it is tried first from then on. */
  <T> Optional<T> tryEach(Attempt<T> attempt)
      throws GeneralSecurityException, UnusableFileException {
    for (int i = 0; i < candidates.size(); i++) {
      Optional<T> result = attempt.with(candidates.get(i));
      if (result.isPresent()) {
        candidates.add(0, candidates.remove(i));
        return result;
      }
    }
    return Optional.empty();
  }

  UnusableFileException refusedByKey() {
    return given
        ? new UnusableFileException(
            Kind.PASSWORD_WRONG, "the password of the private key is wrong", null)
        : new UnusableFileException(
            Kind.PASSWORD_MISSING, "the private key is encrypted, and no password was given", null);
  }

  UnusableFileException refusedByStore() {
    return given
        ? new UnusableFileException(
            Kind.PASSWORD_WRONG,
            "the password of the key store is wrong, or the store was altered",
            null)
        : new UnusableFileException(
            Kind.PASSWORD_MISSING, "the key store needs a password, and none was given", null);
  }

  /** One form of the password. Whoever asks for its bytes wipes them. */
  final class Password {
    private final char[] characters;
    private final Form form;

    private Password(char[] characters, Form form) {
      this.characters = characters;
      this.form = form;
    }

    char[] characters() {
      return characters;
    }

    byte[] utf8() {
      ByteBuffer encoded = UTF_8.encode(CharBuffer.wrap(characters));
      byte[] bytes = new byte[encoded.remaining()];
      encoded.get(bytes).rewind().put(new byte[bytes.length]);
      return bytes;
    }

    /** Returns the terminated BMPString of RFC 7292 appendix B.1. */
    byte[] bmpString() {
      if (form != Form.BYTE_BY_BYTE) {
        return form == Form.ABSENT ? new byte[0] : terminated(CharBuffer.wrap(characters));
      }
      byte[] utf8 = utf8();
      CharBuffer widened = ISO_8859_1.decode(ByteBuffer.wrap(utf8));
      byte[] bytes = terminated(widened);
      Arrays.fill(utf8, (byte) 0);
      Arrays.fill(widened.array(), '\0');
      return bytes;
    }

    private static byte[] terminated(CharBuffer text) {
      ByteBuffer bytes = ByteBuffer.allocate(2 * text.remaining() + 2);
      bytes.asCharBuffer().put(text);
      return bytes.array();
    }

    /**
     * Allows a derivation of so many iterations, so that no file keeps its reader busy for good.
     */
    int spend(BigInteger iterations) throws UnusableFileException {
      if (iterations.signum() <= 0
          || iterations.compareTo(BigInteger.valueOf(MOST_ITERATIONS)) > 0) {
        throw new UnusableFileException(
            "the iteration count of its password is not from 1 to " + MOST_ITERATIONS);
      }
      spent += iterations.intValue();
      if (spent > MOST_ITERATIONS_IN_ALL) {
        throw new UnusableFileException(
            "opening it takes more than " + MOST_ITERATIONS_IN_ALL + " iterations in all");
      }
      return iterations.intValue();
    }
  }
}
