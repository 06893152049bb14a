package org.mortisetls.ech.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.xbill.DNS.ExtendedResolver;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Resolver;
import org.xbill.DNS.ResolverConfig;
import org.xbill.DNS.SimpleResolver;

/** DNS over UDP, and over TCP for an answer that does not fit. The servers are tried in turn. */
record PlainTransport(String name, Supplier<List<InetSocketAddress>> servers) implements Transport {
  private static final int TRIES = 3;

  static PlainTransport to(InetSocketAddress server) {
    return new PlainTransport(
        server.getHostString() + " port " + server.getPort(), () -> List.of(server));
  }

  static PlainTransport toSystemServers() {
    return new PlainTransport("the system's resolver", PlainTransport::systemServers);
  }

  /** They are read for each query, as they change with the network. */
  @SuppressWarnings("LockOnNonEnclosingClassLiteral") // It is the lock that dnsjava takes itself.
  private static List<InetSocketAddress> systemServers() {
    synchronized (ResolverConfig.class) { // All instances share the objects that read the settings.
      return new ResolverConfig().servers();
    }
  }

  @Override
  public CompletionStage<Message> send(Message query, Duration timeout) {
    return send(query, timeout, servers.get());
  }

  /** dnsjava goes on to the next server only after silence, so a refusal is handled here. */
  private static CompletionStage<Message> send(
      Message query, Duration timeout, List<InetSocketAddress> left) {
    List<Resolver> each = left.stream().<Resolver>map(SimpleResolver::new).toList();
    each.forEach(server -> server.setTimeout(timeout.dividedBy(TRIES)));
    var inTurn = new ExtendedResolver(each);
    inTurn.setRetries(TRIES);
    inTurn.setTimeout(timeout);
    return inTurn
        .sendAsync(query, THREADS)
        .thenCompose(
            response ->
                (left.size() > 1
                        && response.getRcode() != Rcode.NOERROR
                        && response.getRcode() != Rcode.NXDOMAIN)
                    ? send(query, timeout, left.subList(1, left.size()))
                    : completedFuture(response));
  }

  @Override
  public String toString() {
    return name;
  }
}
