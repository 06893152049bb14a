package org.mortisetls.jsse.internal;

import javax.net.ssl.SSLContext;

/** What an initialized {@link SSLContext} hands to its engines and sockets. */
record Context(Backend backend, SessionCache clientSessions, SessionCache serverSessions) {
  SessionCache sessions(boolean client) {
    return client ? clientSessions : serverSessions;
  }
}
