package org.mortisetls.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.conformance.BrokenProvidersTest.failures;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.AuthProvider;
import java.security.GeneralSecurityException;
import java.security.Security;
import java.util.List;
import java.util.Set;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.login.LoginException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mortisetls.api.KeyAlgorithm;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.provider.bc.BouncyCastle;
import org.mortisetls.provider.jca.Jca;
import org.mortisetls.provider.tink.Tink;

/** SoftHSM lists hashes, AES-GCM and ECDH, most of which then fail through SunPKCS11. */
class SoftHsmIT {
  private static final String PIN = "123456";

  @TempDir private static Path folder;

  private AuthProvider token;

  /** The pom names the file of settings, because a JVM cannot change its own environment. */
  @BeforeAll
  static void makeToken() throws IOException, InterruptedException {
    Path tokens = Files.createDirectory(folder.resolve("tokens"));
    Files.writeString(
        Path.of(System.getenv("SOFTHSM2_CONF")), "directories.tokendir = " + tokens + "\n");
    Process tool =
        new ProcessBuilder(
                "softhsm2-util",
                "--init-token",
                "--free",
                "--label=test",
                "--pin=" + PIN,
                "--so-pin=" + PIN)
            .redirectErrorStream(true)
            .start();
    String output = new String(tool.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, tool.waitFor(), output);
  }

  private void open(String attributes) {
    token =
        (AuthProvider)
            Security.getProvider("SunPKCS11")
                .configure(
                    "--name = SoftHSM\nlibrary = /usr/lib/softhsm/libsofthsm2.so\nslotListIndex = 0\n"
                        + attributes);
  }

  private void logIn() throws LoginException {
    token.login(
        null, questions -> ((PasswordCallback) questions[0]).setPassword(PIN.toCharArray()));
  }

  @AfterEach
  void close() throws LoginException {
    Security.removeProvider(token.getName());
    token.logout();
  }

  @Test
  void beforeTheLoginNothingComesFromTheToken() {
    open("");
    assertEquals(Providers.JCA.offers(), Jca.preferring(token).offers());
  }

  @Test
  void whatDoesWorkComesFromTheToken() throws LoginException {
    open(
        """
        attributes(*, CKO_PRIVATE_KEY, CKK_EC) = {
          CKA_DERIVE = true
        }
        attributes(*, CKO_SECRET_KEY, *) = {
          CKA_SENSITIVE = false
          CKA_EXTRACTABLE = true
        }
        """);
    logIn();
    CryptoProvider provider = Jca.preferring(token);
    assertWorksAndLacksNothing(provider, Providers.JCA);
    ChoosingProvidersTest.assertOffers(
        provider,
        "hash SHA-256: JDK (SUN)",
        "group secp256r1: SunPKCS11-SoftHSM",
        "signature ecdsa_secp256r1_sha256: SunPKCS11-SoftHSM",
        "signature rsa_pss_rsae_sha256: SunPKCS11-SoftHSM");
  }

  /** In one of four P-521 signatures, both numbers are a byte shorter than the order. */
  @Test
  void ecdsaSignaturesWithShortNumbersVerify() throws GeneralSecurityException {
    KeyPairInfo pair = StandardKeys.of(KeyAlgorithm.P_521).orElseThrow();
    SignatureScheme scheme = SignatureScheme.ECDSA_SECP521R1_SHA512;
    SignatureFunction.Signer signer =
        Providers.BC.signature(scheme).orElseThrow().signer(pair.privateKey());
    open("");
    logIn();
    SignatureFunction inToken = Jca.preferring(token).signature(scheme).orElseThrow();
    assertEquals(token.getName(), inToken.library());
    for (int length = 0; length < 40; length++) {
      byte[] message = KnownAnswers.input(length);
      assertTrue(inToken.verify(pair.publicKey(), message, signer.sign(message)));
    }
  }

  @Test
  void installedFirstItBreaksNoProvider() throws LoginException {
    List<CryptoProvider> usual = Providers.ALL;
    open("");
    logIn();
    Security.insertProviderAt(token, 1);
    assertWorksAndLacksNothing(BouncyCastle.provider(), usual.get(0));
    assertWorksAndLacksNothing(Tink.provider(), usual.get(1));
    assertWorksAndLacksNothing(Jca.provider(), usual.get(2));
  }

  private static void assertWorksAndLacksNothing(CryptoProvider provider, CryptoProvider usual) {
    assertEquals(algorithms(usual), algorithms(provider));
    assertEquals(Set.of(), failures(provider));
  }

  private static List<String> algorithms(CryptoProvider provider) {
    return provider.offers().stream().map(CryptoProvider.Offer::algorithm).toList();
  }
}
