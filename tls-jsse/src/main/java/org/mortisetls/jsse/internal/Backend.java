package org.mortisetls.jsse.internal;

import org.mortisetls.core.Acceptor;
import org.mortisetls.core.ClientConfig;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.core.handshake.ClientHelloInfo;

/** Where a context's trust and keys come from: managers, or Mortise's own configs. */
interface Backend {
  RoleDefaults defaults(boolean client);

  /** Starts one connection's config, with the trust and keys in place and all else untouched. */
  ClientConfig.Builder client(Attempt attempt);

  /** The same for a server, which has read {@code hello}. */
  ServerConfig.Builder server(Attempt attempt, ClientHelloInfo hello);

  Acceptor acceptor(Acceptor.Chooser chooser);

  /** Returns what the builders for a role start with. */
  Algorithms offered(boolean client);
}
