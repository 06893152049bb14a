package org.mortisetls.ech.dns;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Header;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * What a response says about the question.
 *
 * @param records those of the name, or of the end of the CNAME chain that starts there
 * @param unfollowed the end of that chain, if the server has said nothing about it
 * @param life how long the answer may be kept
 */
record Answer(List<Record> records, Optional<Name> unfollowed, Duration life) {
  static final int MOST_ALIASES = 8;

  private static final long LONGEST_LIFE = Duration.ofDays(1).toSeconds();

  /** The longest that RFC 2308 section 5 recommends. */
  private static final long LONGEST_ABSENCE = Duration.ofHours(3).toSeconds();

  /** Reads a response. Whatever does not say that there are no records must not be taken to. */
  static Answer of(Record question, Message response) throws IOException {
    requireAnswer(question, response);
    Name owner = question.getName();
    long life = LONGEST_LIFE;
    for (int aliases = 0; aliases <= MOST_ALIASES; aliases++) {
      List<Record> names = select(response, owner, Type.CNAME);
      if (names.isEmpty()) {
        List<Record> records = select(response, owner, question.getType());
        return records.isEmpty()
            ? absence(response, owner, aliases > 0, life)
            : new Answer(records, Optional.empty(), Duration.ofSeconds(shortest(life, records)));
      }
      life = shortest(life, names);
      owner = ((CNAMERecord) names.get(0)).getTarget();
    }
    throw tooManyAliases(question.getName());
  }

  private static void requireAnswer(Record question, Message response) throws IOException {
    if (response.getRcode() != Rcode.NOERROR && response.getRcode() != Rcode.NXDOMAIN) {
      throw new IOException(Rcode.string(response.getRcode()));
    }
    if (!response.getHeader().getFlag(Flags.QR) || !question.equals(response.getQuestion())) {
      throw new IOException("the response is not to that question");
    }
    if (response.getHeader().getFlag(Flags.TC)) {
      throw new IOException("the response is truncated");
    }
  }

  /** RFC 2308 sections 2.2 and 5: the SOA record tells an absence from a referral, and its life. */
  private static Answer absence(Message response, Name owner, boolean aliased, long life)
      throws IOException {
    List<Record> authority = response.getSection(Section.AUTHORITY);
    for (Record record : authority) {
      if (record instanceof SOARecord soa && owner.subdomain(soa.getName())) {
        long seconds =
            Math.min(shortest(life, List.of(soa)), Math.min(soa.getMinimum(), LONGEST_ABSENCE));
        return new Answer(List.of(), Optional.empty(), Duration.ofSeconds(seconds));
      }
    }
    if (response.getRcode() == Rcode.NOERROR) {
      if (aliased) {
        return new Answer(List.of(), Optional.of(owner), Duration.ofSeconds(life));
      }
      Header header = response.getHeader();
      if (!header.getFlag(Flags.RA) && !header.getFlag(Flags.AA)) {
        throw new IOException("the server neither recurses nor has authority for the name");
      }
      if (authority.stream().anyMatch(record -> record.getType() == Type.NS)) {
        throw new IOException("the server only refers to others, so it is no recursive resolver");
      }
    }
    return new Answer(List.of(), Optional.empty(), Duration.ZERO);
  }

  private static List<Record> select(Message response, Name owner, int type) {
    return response.getSection(Section.ANSWER).stream()
        .filter(record -> record.getType() == type && record.getName().equals(owner))
        .toList();
  }

  /** A TTL with its top bit set counts as zero (RFC 2181 section 8). */
  private static long shortest(long life, List<Record> records) {
    return records.stream()
        .mapToLong(Record::getTTL)
        .map(ttl -> ttl > Integer.MAX_VALUE ? 0 : ttl)
        .reduce(life, Math::min);
  }

  static IOException tooManyAliases(Name name) {
    return new IOException(
        "the DNS records of " + name + " have more than " + MOST_ALIASES + " aliases in a row");
  }
}
