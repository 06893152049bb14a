package org.mortisetls.jsse.internal;

import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ClientHelloInfo;

/** Where a context's trust and keys come from: managers, or Mortise's own configs. */
interface Backend {
  RoleDefaults defaults(boolean client);

  /** Returns one connection's config. */
  ClientConfig client(Attempt attempt, Choices choices);

  /** The same for a server, which has read {@code hello}. */
  ServerConfig server(Attempt attempt, Choices choices, ClientHelloInfo hello);

  Acceptor acceptor(Acceptor.Chooser chooser);
}
