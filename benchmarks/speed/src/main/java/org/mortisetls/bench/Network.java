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
  private final Library library;
  private final Engines clients;
  private final List<Engines> servers = new ArrayList<>();
  private final AtomicInteger visits = new AtomicInteger();

  Network(Stack stack, Kind kind, Pki pki) throws IOException, GeneralSecurityException {
    this.kind = kind;
    library = stack.library(kind.group());
    select();
    boolean mutual = kind == Kind.MUTUAL;
    clients = library.clients(pki.root(kind), mutual ? pki.client() : null);
    for (Pki.Leaf leaf : pki.servers(kind)) {
      servers.add(library.servers(leaf, mutual ? pki.root(kind) : null));
    }
  }

  /** Must come before connecting, if another network has been used since this one was. */
  void select() {
    library.select();
  }

  Link connect(Wire wire) throws SSLException {
    int visit = Math.floorMod(visits.getAndIncrement(), NAMES);
    String host = "h" + (kind == Kind.RESUMED ? 0 : visit) + Pki.DOMAIN;
    return wire.connect(clients, servers.get(visit % servers.size()), host);
  }

  /** Connects twice, so that there is a session to resume, and returns the second handshake. */
  Flights record(Wire wire) throws SSLException {
    select();
    connect(wire).close();
    wire.recordFlights();
    connect(wire).close();
    return wire.flights();
  }
}
