package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.conformance.BrokenProvidersTest.failures;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.AeadKey;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.crypto.HpkeKem;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.hpke.HpkeContext;
import org.mortisetls.api.hpke.KemId;
import org.mortisetls.api.key.Secret;

/** The kit fails providers that compute rightly, but break another of the interfaces' promises. */
class BrokenContractsTest {
  private static final Aead GCM = Providers.BC.aead(AeadAlgorithm.AES_128_GCM).orElseThrow();
  private static final HashFunction SHA_512 =
      Providers.BC.hash(HashAlgorithm.SHA_512).orElseThrow();
  private static final KeyExchange X25519 =
      Providers.BC.keyExchange(NamedGroup.X25519).orElseThrow();
  private static final HpkeKem HPKE = Providers.JCA.hpke(KemId.X25519).orElseThrow();
  private static final List<Class<?>> WIPED =
      List.of(
          AeadKey.class,
          KeyShare.class,
          HpkeKem.Key.class,
          HpkeContext.Sealing.class,
          HpkeContext.Opening.class);

  /** Changes the outcome of a call that the sound object has already answered. */
  private interface Fault {
    Object after(Object target, String method, Object[] arguments, Object result);
  }

  @Test
  void secondWipeThrows() {
    assertFails("wiping", broken().add(bend(Aead.class, GCM, secondWipeOf(AeadKey.class))));
    assertFails(
        "wiping", broken().add(bend(KeyExchange.class, X25519, secondWipeOf(KeyShare.class))));
    for (Class<?> kind : WIPED.subList(2, 5)) {
      assertFails("wiping", broken().add(bend(HpkeKem.class, HPKE, secondWipeOf(kind))));
    }
  }

  private static Supplier<Fault> secondWipeOf(Class<?> kind) {
    return () -> {
      AtomicBoolean wiped = new AtomicBoolean();
      return (target, method, arguments, result) -> {
        if (kind.isInstance(target) && method.equals("wipe") && wiped.getAndSet(true)) {
          throw new IllegalStateException("freed twice");
        }
        return result;
      };
    };
  }

  @Test
  void callersSecretWiped() {
    String check = "leaves its arguments alone";
    assertFails(
        check, broken().add(bend(HashFunction.class, SHA_512, wipingTheArgumentOf("hmac"))));
    assertFails(check, broken().add(bend(Aead.class, GCM, wipingTheArgumentOf("headerMask"))));
    assertFails(check, broken().add(bend(HpkeKem.class, HPKE, wipingTheArgumentOf("derive"))));
  }

  private static Supplier<Fault> wipingTheArgumentOf(String wanted) {
    return () ->
        (target, method, arguments, result) -> {
          if (method.equals(wanted)) {
            ((Secret) arguments[0]).wipe();
          }
          return result;
        };
  }

  @Test
  void claimsAHalfThatItLacks() {
    Fault boasts = (target, method, arguments, result) -> method.equals("includes") ? true : result;
    assertFails("parts work alone", broken().add(bend(KeyExchange.class, X25519, () -> boasts)));
  }

  @Test
  void exportsNoMoreThanAByteCanCount() {
    Fault cuts =
        (target, method, arguments, result) ->
            method.equals("export") && result instanceof Secret secret && secret.length() > 255
                ? Secret.wrap(Arrays.copyOf(secret.exposeSecret(), 255))
                : result;
    assertFails("exports any length", broken().add(bend(HpkeKem.class, HPKE, () -> cuts)));
  }

  @Test
  void saltLengthIgnored() {
    SignatureFunction pss =
        Providers.BC.signature(SignatureScheme.RSA_PSS_RSAE_SHA256).orElseThrow();
    Fault accepts =
        (target, method, arguments, result) ->
            method.equals("verifyWithSaltLength") ? true : result;
    assertFails(
        "other salt lengths", broken().add(bend(SignatureFunction.class, pss, () -> accepts)));
  }

  private static CryptoProvider.Builder broken() {
    return CryptoProvider.builder("broken");
  }

  private static void assertFails(String check, CryptoProvider.Builder provider) {
    assertEquals(Set.of(check), failures(provider.build()));
  }

  /** Gives {@code sound} a fault, and likewise each key, share and context that it makes. */
  private static <T> T bend(Class<T> kind, Object sound, Supplier<Fault> faults) {
    Fault fault = faults.get();
    return kind.cast(
        Proxy.newProxyInstance(
            kind.getClassLoader(),
            new Class<?>[] {kind},
            (proxy, method, arguments) -> {
              Object result;
              try {
                result = method.invoke(sound, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
              result = fault.after(sound, method.getName(), arguments, result);
              return WIPED.contains(method.getReturnType())
                  ? bend(method.getReturnType(), result, faults)
                  : result;
            }));
  }
}
