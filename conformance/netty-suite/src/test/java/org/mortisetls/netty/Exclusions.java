package org.mortisetls.netty;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.lang.reflect.Method;
import java.util.Set;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** Leaves out the few cases that ask for what Mortise does not have. */
final class Exclusions implements InvocationInterceptor {
  private static final Set<String> ON_RSA_KEY_EXCHANGE =
      Set.of(
          "testHandshakeCompletesWithNonContiguousProtocolsTLSv1_2CipherOnly",
          "testHandshakeCompletesWithoutFilteringSupportedCipher");

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    String test = call.getExecutable().getName();
    assumeFalse(
        ON_RSA_KEY_EXCHANGE.contains(test) && Runtime.version().feature() < 24,
        "before JDK 24, it enables only the obsolete TLS_RSA_WITH_AES_128_CBC_SHA");
    assumeFalse(
        test.equals("testSSLSessionId") && call.getArguments().toString().contains("'TLSv1.2'"),
        "it expects the two ends of a TLS 1.2 session to report the same id");
    invocation.proceed();
  }
}
