package org.mortisetls.jsse;

import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.TrustManager;

/**
 * An engine or a socket of one provider, with SunJSSE at its other end, and the calls that {@link
 * DifferentialTest} can make on it. This class has those that engines and sockets share.
 */
abstract class Subject {
  interface Action {
    Object run() throws Exception;
  }

  interface Command {
    void run() throws Exception;
  }

  /** Something to do. What it returns or throws is compared. */
  record Call(String name, Action action) {}

  /** What the seed decides before the first call. */
  record Setup(boolean client, String version, String host, boolean autoClose) {
    static Setup from(Random random) {
      List<String> hosts =
          List.of(Pki.HOST, Pki.HOST, "Server.Example.", "local", "a_b.example", "127.0.0.1");
      return new Setup(
          random.nextBoolean(),
          random.nextBoolean() ? "TLSv1.3" : "TLSv1.2",
          hosts.get(random.nextInt(hosts.size())),
          random.nextBoolean());
    }

    boolean isTls13() {
      return version.equals("TLSv1.3");
    }
  }

  private static final String SUITE_13 = "TLS_CHACHA20_POLY1305_SHA256";
  private static final String SUITE_12 = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";

  final Setup setup;
  final SSLContext context;
  final List<Call> calls = new ArrayList<>();

  /** The accepted difference that the last call may have shown. */
  Difference excuse;

  private final SSLContext peerContext;
  private final KeyManager keys;
  private final TrustManager trust;
  private int verifications;
  private boolean hasChangedNames;

  private boolean sessionWasEnded;

  Subject(Stack stack, Setup setup) throws GeneralSecurityException {
    this.setup = setup;
    TrustManager counting = Watch.trust((type, any) -> verifications++);
    TrustManager silent = Watch.trust((type, any) -> {});
    keys = keysOf(setup.client());
    trust = setup.client() ? counting : silent;
    context = stack.context(keys, trust);
    peerContext = Stack.JDK.context(keysOf(!setup.client()), setup.client() ? silent : counting);
    addParameterCalls();
    addSessionCalls();
    addContextCalls();
  }

  private static KeyManager keysOf(boolean client) {
    return client ? Pki.CLIENT_KEYS : Pki.SERVER_KEYS;
  }

  /** Starts over with a new engine or socket of the same context. */
  abstract void open() throws Exception;

  /** Completes the handshake, and moves some data each way. */
  abstract void converse() throws Exception;

  /** Returns all that can be seen without changing anything. */
  abstract List<Object> state();

  abstract SSLParameters parameters();

  abstract void set(SSLParameters parameters);

  abstract SSLSession session();

  abstract End peer();

  final SSLEngine newPeer() throws Exception {
    SSLEngine engine = peerContext.createSSLEngine(Pki.HOST, 443);
    engine.setUseClientMode(!setup.client());
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setProtocols(new String[] {setup.version()});
    parameters.setApplicationProtocols(new String[] {"h2", "http/1.1"});
    parameters.setWantClientAuth(true);
    engine.setSSLParameters(parameters);
    engine.beginHandshake();
    return engine;
  }

  final Action action(String name) {
    return calls.stream()
        .filter(call -> call.name().equals(name))
        .findFirst()
        .orElseThrow()
        .action();
  }

  final void ask(String name, Action action) {
    calls.add(new Call(name, action));
  }

  final void tell(String name, Command command) {
    ask(
        name,
        () -> {
          command.run();
          return "done";
        });
  }

  final void excuse(Difference difference, boolean applies) {
    if (applies) {
      excuse = difference;
    }
  }

  final boolean peerCanSend() {
    return peer().timesFinished() > 0 && !peer().engine.isOutboundDone();
  }

  private void change(String name, Consumer<SSLParameters> change) {
    tell(
        name,
        () -> {
          SSLParameters parameters = parameters();
          change.accept(parameters);
          hasChangedNames |= name.endsWith("SNI");

          set(parameters);
        });
  }

  private void addParameterCalls() {
    change("ALPN h2", given -> given.setApplicationProtocols(new String[] {"h2"}));
    change("need a client", given -> given.setNeedClientAuth(true));
    change("want a client", given -> given.setWantClientAuth(true));
    change("identify", given -> given.setEndpointIdentificationAlgorithm("HTTPS"));
    change("other SNI", given -> given.setServerNames(List.of(new SNIHostName("other.example"))));
    change("no SNI", given -> given.setServerNames(List.of()));
    change(
        "match SNI", given -> given.setSNIMatchers(List.of(SNIHostName.createSNIMatcher("s.*"))));
    change("two suites", given -> given.setCipherSuites(new String[] {SUITE_13, SUITE_12}));
    change("misspelt protocol", given -> given.setProtocols(new String[] {"TLSv1.4"}));
    change("misspelt suite", given -> given.setCipherSuites(new String[] {"AES"}));
    tell("blank parameters", () -> set(new SSLParameters()));
    ask(
        "get parameters",
        () -> {
          SSLParameters now = parameters();
          return Arrays.asList(
              List.of(now.getApplicationProtocols()),
              now.getNeedClientAuth(),
              now.getWantClientAuth(),
              now.getEndpointIdentificationAlgorithm(),
              now.getServerNames(),
              now.getSNIMatchers() == null,
              now.getUseCipherSuitesOrder());
        });
    ask(
        "has obsolete suites",
        () -> {
          excuse(Difference.ALGORITHMS, true);
          return Arrays.stream(parameters().getCipherSuites())
              .anyMatch(name -> name.contains("CBC"));
        });
  }

  private void addSessionCalls() {
    ask("peer certificates", () -> serials(session().getPeerCertificates()));
    ask("peer principal", () -> session().getPeerPrincipal());
    ask(
        "local certificates",
        () -> {
          Certificate[] chain = session().getLocalCertificates();
          return Arrays.asList(
              chain == null ? null : serials(chain), session().getLocalPrincipal());
        });
    ask(
        "describe the session",
        () -> {
          excuse(Difference.SESSION_END, hasChangedNames && setup.client());
          var session = (ExtendedSSLSession) session();
          return Arrays.asList(
              session.getProtocol(),
              session.getCipherSuite().startsWith("TLS_"),
              session.getId().length,
              setup.client() ? session.getPeerHost() : "",
              session.getPeerPort(),
              session.getRequestedServerNames(),
              session.getStatusResponses(),
              session.getCreationTime() <= session.getLastAccessedTime(),
              session.isValid());
        });
    ask(
        "the two ends have one id",
        () -> {
          excuse(Difference.SESSION_IDS, !setup.isTls13());
          return Arrays.equals(session().getId(), peer().session().getId());
        });
    ask(
        "invalidate",
        () -> {
          SSLSession session = session();
          session.invalidate();
          sessionWasEnded |= !setup.client();
          return Arrays.asList(
              session.isValid(),
              session.getSessionContext(),
              sessions().getSession(session.getId()));
        });
    ask(
        "store a value",
        () -> {
          SSLSession session = session();
          session.putValue("name", "value");
          List<Object> seen = List.of(session.getValue("name"), Set.of(session.getValueNames()));
          session.removeValue("name");
          return Arrays.asList(seen, session.getValue("name"));
        });
    tell("store null", () -> session().putValue("name", null));
  }

  private static List<?> serials(Certificate[] chain) {
    return Arrays.stream(chain).map(link -> ((X509Certificate) link).getSerialNumber()).toList();
  }

  private SSLSessionContext sessions() {
    return setup.client() ? context.getClientSessionContext() : context.getServerSessionContext();
  }

  private void addContextCalls() {
    ask("limits", () -> List.of(sessions().getSessionCacheSize(), sessions().getSessionTimeout()));
    tell("a shorter timeout", () -> sessions().setSessionTimeout(600));
    tell("a negative timeout", () -> sessions().setSessionTimeout(-1));
    tell("an unlimited cache", () -> sessions().setSessionCacheSize(0));
    ask("find no session", () -> sessions().getSession(new byte[32]));
    ask(
        "every listed session is valid",
        () ->
            Collections.list(sessions().getIds()).stream()
                .allMatch(id -> sessions().getSession(id).isValid()));
    ask(
        "init again",
        () -> {
          SSLSessionContext before = sessions();
          context.init(new KeyManager[] {keys}, new TrustManager[] {trust}, null);
          sessionWasEnded = true;
          return before.equals(sessions());
        });
    tell("start over", this::open);
    ask(
        "what the next connection inherits",
        () -> {
          excuse(Difference.SESSION_END, sessionWasEnded);
          open();
          converse();
          SSLSession earlier = session();
          earlier.putValue("heirloom", "value");
          open();
          converse();
          SSLSession later = session();
          return Arrays.asList(
              later.equals(earlier),
              later.getValue("heirloom"),
              earlier.isValid(),
              sessions().getSession(later.getId()) == null);
        });
    ask(
        "verifications",
        () -> {
          excuse(Difference.SESSION_END, sessionWasEnded || hasChangedNames);
          return verifications;
        });
    ask(
        "is the next connection resumed",
        () -> {
          excuse(Difference.SESSION_END, sessionWasEnded);
          open();
          converse();
          int before = verifications;
          open();
          converse();
          return verifications == before;
        });
  }
}
