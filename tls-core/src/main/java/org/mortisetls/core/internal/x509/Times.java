package org.mortisetls.core.internal.x509;

import static java.lang.Integer.parseInt;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.internal.DerReader;
import org.mortisetls.api.internal.DerTag;

/** The times of X.509: a UTCTime or a GeneralizedTime (RFC 5280 section 4.1.2.5). */
final class Times {
  private static final int UTC_TIME = 0x17;

  /** Some issuers omit the seconds, or add a fraction or an offset, though RFC 5280 forbids it. */
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)?(?:[.,]\\d+)?(Z|[+-]\\d{4})");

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
    Matcher time =
        FORM.matcher(lacksCentury ? (text.compareTo("50") < 0 ? "20" : "19") + text : text);
    if (!time.matches()) {
      throw new CryptoException("malformed time");
    }
    try {
      return LocalDateTime.of(
              parseInt(time.group(1)),
              parseInt(time.group(2)),
              parseInt(time.group(3)),
              parseInt(time.group(4)),
              parseInt(time.group(5)),
              time.group(6) == null ? 0 : parseInt(time.group(6)))
          .toInstant(ZoneOffset.of(time.group(7)));
    } catch (DateTimeException e) {
      throw new CryptoException("there is no such time as " + text, e);
    }
  }
}
