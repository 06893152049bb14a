package org.mortisetls.jsse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import javax.crypto.SecretKey;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The exporters that {@link ExtendedSSLSession} has since JDK 25, against SunJSSE's. */
@EnabledForJreRange(minVersion = 25)
class ExporterTest {
  private static byte[] data(SSLSession session, String label, byte[] context, int length)
      throws ReflectiveOperationException {
    return (byte[])
        ExtendedSSLSession.class
            .getMethod("exportKeyingMaterialData", String.class, byte[].class, int.class)
            .invoke(session, label, context, length);
  }

  private static SecretKey key(SSLSession session) throws ReflectiveOperationException {
    return (SecretKey)
        ExtendedSSLSession.class
            .getMethod(
                "exportKeyingMaterialKey", String.class, String.class, byte[].class, int.class)
            .invoke(session, "AES", "EXPORTER-key", null, 16);
  }

  private static Class<?> refusal(SSLSession session, String label, int length) {
    return assertThrows(InvocationTargetException.class, () -> data(session, label, null, length))
        .getCause()
        .getClass();
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
  void bothEndsDeriveTheSameAndRefuseAlike(String version) throws Exception {
    Pair pair =
        new Pair(Stack.MORTISE.context(null), Stack.JDK.context(Pki.SERVER_KEYS), version)
            .connect();
    SSLSession ours = pair.client.session();
    SSLSession jdk = pair.server.session();
    for (byte[] context : Arrays.asList(null, new byte[0], new byte[] {1, 2})) {
      for (String label : new String[] {"EXPORTER-test", "EXPORTER-\u20ac"}) {
        assertArrayEquals(data(jdk, label, context, 40), data(ours, label, context, 40));
      }
    }
    assertEquals(key(jdk), key(ours));
    assertEquals(refusal(jdk, null, 1), refusal(ours, null, 1));
    assertEquals(refusal(jdk, "", 1), refusal(ours, "", 1));
    assertEquals(refusal(jdk, "label", 0), refusal(ours, "label", 0));
  }
}
