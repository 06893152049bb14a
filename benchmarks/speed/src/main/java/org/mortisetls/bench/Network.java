package org.mortisetls.bench;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLException;

/** A client and the servers that it visits, arranged so that each visit is of one {@link Kind}. */
final class Network {
  /** A name comes round again long after its session has left the client's cache. */
  private static final int NAMES = 16 * Engines.CACHED_SESSIONS;

  private final Kind kind;
  private final Engines clients;
  private final List<Engines> servers = new ArrayList<>();
  private final AtomicInteger visits = new AtomicInteger();

  Network(Stack stack, Kind kind, Pki pki) throws IOException, GeneralSecurityException {
    this.kind = kind;
    Library library = stack.library(kind.group());
    clients = library.clients(pki.root());
    for (Pki.Leaf leaf : pki.leaves(kind == Kind.AFRESH ? Pki.LEAVES : 1)) {
      servers.add(library.servers(leaf));
    }
  }

  Link connect(Wire wire) throws SSLException {
    int visit = Math.floorMod(visits.getAndIncrement(), NAMES);
    String host = "h" + (kind == Kind.RESUMED ? 0 : visit) + Pki.DOMAIN;
    return wire.connect(clients, servers.get(visit % servers.size()), host);
  }

  /** Connects twice, and fails unless the wire shows the handshake that is meant to be measured. */
  void check(Wire wire) throws IOException {
    connect(wire).close();
    wire.recordHellos();
    connect(wire).close();
    Hellos expected =
        new Hellos(Engines.SUITE.code(), 1, kind.group().code(), kind == Kind.RESUMED);
    Hellos seen = Hellos.parse(wire.client.hello(), wire.server.hello());
    if (!seen.equals(expected)) {
      throw new IllegalStateException("a " + kind.label + " has " + expected + ", not " + seen);
    }
  }
}
