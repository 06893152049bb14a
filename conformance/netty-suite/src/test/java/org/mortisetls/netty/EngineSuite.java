package org.mortisetls.netty;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SSLEngineTest;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslProvider;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.security.Provider;
import java.security.Security;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.SSLEngine;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mortisetls.jsse.Jsse;
import org.mortisetls.jsse.MortiseProvider;

/** Netty's {@code SSLEngineTest} with Mortise in one role or both. */
@ExtendWith(Exclusions.class)
abstract class EngineSuite extends SSLEngineTest {
  static final Provider MORTISE = new MortiseProvider();

  private static final Provider JDK = Security.getProvider("SunJSSE");

  /** Well over half of the cases complete a handshake and leave its session in their engines. */
  private static final int LEAST_SESSIONS = 30;

  static final class BothEnds extends EngineSuite {
    BothEnds() {
      super(MORTISE, MORTISE, "type=Heap", "delegate=false");
    }
  }

  static final class AsClient extends EngineSuite {
    AsClient() {
      super(MORTISE, JDK, "type=Direct", "delegate=false");
    }
  }

  static final class AsServer extends EngineSuite {
    AsServer() {
      super(JDK, MORTISE, "type=Heap", "delegate=true");
    }
  }

  private final Provider client;
  private final Provider server;
  private final List<String> variant;
  private final List<SSLEngine> engines = new ArrayList<>();

  /**
   * Netty runs each test with three kinds of buffer, and with tasks on the event loop or off it. To
   * save time a suite takes one {@code variant}, unless {@code -Dmortise.netty.all} is set.
   */
  private EngineSuite(Provider client, Provider server, String... variant) {
    super(true);
    this.client = client;
    this.server = server;
    this.variant = Boolean.getBoolean("mortise.netty.all") ? List.of() : List.of(variant);
  }

  @BeforeAll
  void refuseToRunOnARealNetwork() throws SocketException {
    for (NetworkInterface device : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      assertTrue(
          device.isLoopback(),
          "these tests listen on every address, so they do not run where there is "
              + device.getName()
              + "; run NettySuiteIT");
    }
  }

  @Override
  protected List<SSLEngineTestParam> newTestParams() {
    return super.newTestParams().stream()
        .filter(param -> variant.stream().allMatch(param.toString()::contains))
        .toList();
  }

  @Override
  protected SslProvider sslClientProvider() {
    return SslProvider.JDK;
  }

  @Override
  protected SslProvider sslServerProvider() {
    return SslProvider.JDK;
  }

  @Override
  protected Provider clientSslContextProvider() {
    return client;
  }

  @Override
  protected Provider serverSslContextProvider() {
    return server;
  }

  private boolean isOurs(SslContext context) {
    return (context.isClient() ? client : server).getName().equals(MortiseProvider.NAME);
  }

  @Override
  protected SslContext wrapContext(SSLEngineTestParam param, SslContext context) {
    if (isOurs(context)) {
      assertEquals(
          MortiseProvider.NAME, ((JdkSslContext) context).context().getProvider().getName());
    }
    return context;
  }

  @Override
  protected SSLEngine wrapEngine(SSLEngine engine) {
    engines.add(engine);
    return engine;
  }

  @AfterAll
  void mortiseCarriedTheConnections() {
    long sessions =
        engines.stream().filter(engine -> Jsse.info(engine.getSession()).isPresent()).count();
    assertTrue(sessions >= LEAST_SESSIONS, "Mortise made only " + sessions + " sessions");
  }
}
