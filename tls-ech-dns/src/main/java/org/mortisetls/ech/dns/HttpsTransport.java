package org.mortisetls.ech.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.ConfigException;
import org.xbill.DNS.Message;

/** DNS over HTTPS (RFC 8484). dnsjava's own client cannot be given an {@code SSLContext}. */
final class HttpsTransport implements Transport {
  private static final String MEDIA_TYPE = "application/dns-message";

  private final URI server;
  private final SSLContext context;
  private @Nullable HttpClient client;

  HttpsTransport(URI server, SSLContext context) {
    if (!"https".equalsIgnoreCase(server.getScheme()) || server.getHost() == null) {
      throw new ConfigException(
          "a DNS-over-HTTPS server is a URL such as https://dns.example/dns-query, not " + server);
    }
    this.server = server;
    this.context = context;
  }

  /**
   * This is not the JVM's default context. A program may make that from the very config which uses
   * this transport, and each look-up would then wait for another.
   */
  static SSLContext onDefaultRoots() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, null, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new ConfigException("there is no TLS for DNS over HTTPS: " + e.getMessage(), e);
    }
  }

  /** A client has a thread, so there is none until the first query. */
  private synchronized HttpClient client() {
    if (client == null) {
      client = HttpClient.newBuilder().sslContext(context).executor(THREADS).build();
    }
    return client;
  }

  /** The server may close an idle connection as we send, and the JDK does not repeat a POST. */
  @Override
  public CompletionStage<Message> send(Message query, Duration timeout) {
    query.getHeader().setID(0); // section 4.1
    return post(query, timeout).exceptionallyCompose(failure -> post(query, timeout));
  }

  private CompletionStage<Message> post(Message query, Duration timeout) {
    HttpRequest request =
        HttpRequest.newBuilder(server)
            .timeout(timeout)
            .header("Accept", MEDIA_TYPE)
            .header("Content-Type", MEDIA_TYPE)
            .POST(HttpRequest.BodyPublishers.ofByteArray(query.toWire()))
            .build();
    var body = new ByteArrayOutputStream();
    var tooLong = new CompletableFuture<HttpResponse<Void>>();
    CompletableFuture<HttpResponse<Void>> exchange =
        client()
            .sendAsync(
                request,
                HttpResponse.BodyHandlers.ofByteArrayConsumer(
                    part -> {
                      if (body.size() <= Message.MAXLENGTH) {
                        part.ifPresent(body::writeBytes);
                      }
                      if (body.size() > Message.MAXLENGTH) { // section 6
                        tooLong.completeExceptionally(
                            new IOException("the answer is too long for DNS"));
                      }
                    }));
    // The request's own timeout ends with the headers. Only cancelling stops an endless body.
    return tooLong
        .applyToEither(exchange, response -> response)
        .orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
        .whenCompleteAsync((response, failure) -> exchange.cancel(true), THREADS)
        .thenCompose(response -> read(response, body.toByteArray()));
  }

  private static CompletionStage<Message> read(HttpResponse<?> response, byte[] body) {
    if (response.statusCode() / 100 != 2) { // section 4.2.1
      return failedFuture(new IOException("HTTP status " + response.statusCode()));
    }
    if (!response
        .headers()
        .firstValue("Content-Type")
        .orElse("")
        .toLowerCase(Locale.ROOT)
        .startsWith(MEDIA_TYPE)) {
      return failedFuture(new IOException("the answer is not of the type " + MEDIA_TYPE));
    }
    try {
      return completedFuture(new Message(body));
    } catch (IOException e) {
      return failedFuture(e);
    }
  }

  /** The path is left out, as some servers have an account's token in it. */
  @Override
  public String toString() {
    return "https://" + server.getHost() + (server.getPort() < 0 ? "" : ":" + server.getPort());
  }
}
