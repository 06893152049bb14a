package org.mortisetls.ech.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.trust.ServerName;
import org.mortisetls.ech.EchConfig;
import org.mortisetls.ech.EchConfigList;
import org.mortisetls.ech.EchConfigLookup;
import org.mortisetls.ech.HttpsRecord;
import org.xbill.DNS.HTTPSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;

/** Finds the configs in a server's HTTPS records (RFC 9460 section 3). */
record PublishedConfigs(RecordCache cache) implements EchConfigLookup {
  private static final int HTTPS_PORT = 443;

  @Override
  public CompletionStage<Optional<EchConfigList>> lookUp(ServerName server, int port) {
    return queryName(server, port)
        .map(name -> cache.inTime(resolve(name, port, name, 0), name, Type.HTTPS))
        .orElseGet(() -> completedFuture(Optional.empty()));
  }

  /**
   * Section 9.1. A name without a dot is local, and means nothing without the system's search list.
   */
  private static Optional<Name> queryName(ServerName server, int port) {
    if (server.isAddress() || !server.toString().contains(".")) {
      return Optional.empty();
    }
    try {
      String prefix = port == HTTPS_PORT ? "" : "_" + port + "._https.";
      return Optional.of(Name.fromString(prefix + server, Name.root))
          .filter(name -> !SpecialNames.isOutsideDns(name));
    } catch (TextParseException tooLongForDns) {
      return Optional.empty();
    }
  }

  private CompletableFuture<Optional<EchConfigList>> resolve(
      Name first, int port, Name name, int aliases) {
    if (aliases > Answer.MOST_ALIASES) {
      // Section 3.1 would go on as if there were no record, and so send the name in the clear.
      return failedFuture(Answer.tooManyAliases(first));
    }
    return cache
        .records(name, Type.HTTPS)
        .thenCompose(
            records -> {
              // Section 2.4.1: an alias overrides the other records of its set.
              Optional<Name> alias =
                  records.stream()
                      .map(HTTPSRecord.class::cast)
                      .filter(record -> record.getSvcPriority() == 0)
                      .map(HTTPSRecord::getTargetName)
                      .findFirst();
              if (alias.isEmpty()) {
                return configsIn(name, records, port);
              }
              return alias.get().equals(Name.root) // section 2.5.1
                  ? completedFuture(Optional.empty())
                  : resolve(first, port, alias.get(), aliases + 1);
            });
  }

  /** Section 2.2: one malformed record spoils its whole set. */
  private static CompletableFuture<Optional<EchConfigList>> configsIn(
      Name name, List<Record> records, int port) {
    List<HttpsRecord> parsed = new ArrayList<>();
    try {
      for (Record record : records) {
        parsed.add(HttpsRecord.parse(record.rdataToWireCanonical()));
      }
    } catch (TlsException e) {
      return failedFuture(
          new IOException(
              "the HTTPS record of " + name + " is malformed (" + e.getMessage() + ")", e));
    }
    return completedFuture(
        merge(forPort(parsed.stream().filter(HttpsRecord::isUnderstood).toList(), port), name));
  }

  /**
   * The caller has chosen the port, so records that name another come last. They do count if there
   * are no others, since RFC 9848 forbids going on without ECH if every endpoint has it.
   */
  private static List<HttpsRecord> forPort(List<HttpsRecord> records, int port) {
    List<HttpsRecord> fitting =
        records.stream().filter(record -> record.port().orElse(port) == port).toList();
    return fitting.isEmpty() ? records : fitting;
  }

  /**
   * The caller dials the name itself, so records for another target come last. Otherwise the
   * configs are by priority, so that a client which can use none of the first record's takes the
   * next. Ties have a fixed order, so that the same records always give an equal list.
   */
  private static Optional<EchConfigList> merge(List<HttpsRecord> records, Name owner) {
    String host = owner.toString().replaceFirst("^_\\d+\\._https\\.", "");
    List<EchConfigList> lists =
        records.stream()
            .sorted(
                Comparator.comparing(
                        (HttpsRecord record) ->
                            !record.target().equals(".") && !record.target().equalsIgnoreCase(host))
                    .thenComparingInt(HttpsRecord::priority)
                    .thenComparing(record -> record.echConfigs().toString()))
            .flatMap(record -> record.echConfigs().stream())
            .toList();
    List<EchConfig> configs =
        lists.stream().flatMap(list -> list.configs().stream()).distinct().toList();
    // A list of unknown versions alone is still published, and must not pass for none.
    return configs.isEmpty() ? lists.stream().findFirst() : Optional.of(EchConfigList.of(configs));
  }
}
