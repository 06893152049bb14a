package org.mortisetls.core.internal.x509;

import static java.lang.Integer.parseInt;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Pattern;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/** The times of X.509: a UTCTime or a GeneralizedTime (RFC 5280 section 4.1.2.5). */
final class Times {
  private static final int UTC_TIME = 0x17;

  /** Some issuers omit the seconds, or add a fraction or an offset, though RFC 5280 forbids it. */
  private static final Pattern FORM = Pattern.compile("\\d{12}(\\d\\d([.,]\\d+)?)?(Z|[+-]\\d{4})");

  private Times() {}

  static Instant earlier(Instant one, Instant other) {
    return one.isBefore(other) ? one : other;
  }

  static boolean isNext(DerReader fields) {
    return fields.nextIs(UTC_TIME) || fields.nextIs(DerTag.GENERALIZED_TIME);
  }

  static Instant read(DerReader fields) throws CryptoException {
    boolean lacksCentury = fields.nextIs(UTC_TIME);
    String text =
        new String(fields.contents(lacksCentury ? UTC_TIME : DerTag.GENERALIZED_TIME), US_ASCII);
    String full = lacksCentury ? (text.compareTo("50") < 0 ? "20" : "19") + text : text;
    // A CRL may have a million times, so the usual form is spared the pattern.
    boolean usual = full.length() == 15 && full.endsWith("Z") && isDigits(full, 14);
    if (!usual && !FORM.matcher(full).matches()) {
      throw new CryptoException("malformed time");
    }
    try {
      return LocalDateTime.of(
              parseInt(full, 0, 4, 10),
              pair(full, 4),
              pair(full, 6),
              pair(full, 8),
              pair(full, 10),
              isDigits(full, 13) ? pair(full, 12) : 0)
          .toInstant(
              full.endsWith("Z")
                  ? ZoneOffset.UTC
                  : ZoneOffset.of(full.substring(full.length() - 5)));
    } catch (DateTimeException e) {
      throw new CryptoException("there is no such time as " + text, e);
    }
  }

  private static boolean isDigits(String text, int count) {
    for (int i = 0; i < count; i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  private static int pair(String digits, int start) {
    return parseInt(digits, start, start + 2, 10);
  }
}
