package org.mortisetls.ech.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.net.ConnectException;
import java.net.PortUnreachableException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Asks each question once at a time, and keeps the answer for its TTL. A failure is not kept. */
final class RecordCache {
  private static final int DEEPEST_CAUSE = 8;

  /** One query, which may still be on its way. Its TTL counts from when it was sent. */
  private record Query(Instant sent, CompletableFuture<Answer> answer) {
    boolean servesAt(Instant now) {
      return !answer.isDone()
          || (!answer.isCompletedExceptionally()
              && !now.isBefore(sent)
              && now.isBefore(sent.plus(answer.join().life())));
    }
  }

  private final Transport transport;
  private final Duration timeout;
  private final InstantSource clock;
  private final Map<Record, Query> queries = Recent.map();

  RecordCache(Transport transport, Duration timeout, InstantSource clock) {
    this.transport = transport;
    this.timeout = timeout;
    this.clock = clock;
  }

  /** Returns the records, past any CNAME. The result is complete at once if they are cached. */
  CompletableFuture<List<Record>> records(Name name, int type) {
    return inTime(follow(name, type, 0), name, type);
  }

  private CompletableFuture<List<Record>> follow(Name name, int type, int aliases) {
    if (aliases > Answer.MOST_ALIASES) {
      return failedFuture(Answer.tooManyAliases(name));
    }
    return ask(Record.newRecord(name, type, DClass.IN))
        .thenCompose(
            answer ->
                answer
                    .unfollowed()
                    .map(target -> follow(target, type, aliases + 1))
                    .orElseGet(() -> completedFuture(answer.records())));
  }

  private synchronized CompletableFuture<Answer> ask(Record question) {
    Instant now = clock.instant();
    Query query = queries.get(question);
    if (query == null || !query.servesAt(now)) {
      query = new Query(now, send(question));
      queries.put(question, query);
    }
    return query.answer();
  }

  private CompletableFuture<Answer> send(Record question) {
    return completedFuture(Message.newQuery(question))
        .thenComposeAsync(query -> transport.send(query, timeout), Transport.THREADS)
        .thenCompose(response -> read(question, response))
        .orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
        .exceptionallyComposeAsync(
            failure -> failedFuture(failed(question.getName(), question.getType(), failure)),
            Transport.THREADS);
  }

  private static CompletableFuture<Answer> read(Record question, Message response) {
    try {
      return completedFuture(Answer.of(question, response));
    } catch (IOException e) {
      return failedFuture(e);
    }
  }

  /** Holds a look-up of several queries to the time limit. Those queries go on, for the cache. */
  <T> CompletableFuture<T> inTime(CompletableFuture<T> lookUp, Name name, int type) {
    if (lookUp.isDone()) {
      return lookUp;
    }
    // What follows must not run on the timer's one thread, which serves the whole JVM.
    return lookUp
        .orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
        .exceptionallyComposeAsync(
            failure ->
                failedFuture(
                    failure instanceof TimeoutException ? failed(name, type, failure) : failure),
            Transport.THREADS);
  }

  private IOException failed(Name name, int type, Throwable failure) {
    return new IOException(
        "the DNS query to %s for the %s record of %s failed: %s"
            .formatted(transport, Type.string(type), name, describe(failure)),
        failure);
  }

  /** Puts a failure into words, which several of the JDK's exceptions lack. */
  static String describe(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null
        && (failure instanceof CompletionException || failure instanceof ExecutionException)) {
      return describe(cause);
    }
    if (failure instanceof TimeoutException || failure instanceof SocketTimeoutException) {
      return "it timed out";
    }
    if (failure instanceof SSLException) { // The JDK's own message is a chain of class names.
      return "TLS: "
          + Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
              .limit(DEEPEST_CAUSE)
              .reduce(failure, (outer, inner) -> inner)
              .getMessage();
    }
    if (failure instanceof PortUnreachableException) {
      return "nothing listens on that port";
    }
    return Objects.requireNonNullElse(
        failure.getMessage(),
        failure instanceof ConnectException ? "cannot connect" : failure.toString());
  }
}
