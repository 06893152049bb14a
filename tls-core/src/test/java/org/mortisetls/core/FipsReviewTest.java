package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Proxy;
import java.security.SecureRandom;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.AeadAlgorithm;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.SignatureScheme;
import org.mortisetls.api.crypto.Aead;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.HashFunction;
import org.mortisetls.api.crypto.HybridKeyExchange;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.RandomSource;
import org.mortisetls.api.crypto.SignatureFunction;
import org.mortisetls.api.error.ConfigException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.api.key.SigningKey;
import org.mortisetls.core.internal.server.ServerSettings;
import org.mortisetls.core.internal.session.TicketFormat;
import org.mortisetls.core.keys.Identity;
import org.mortisetls.core.keys.ReplaceableIdentities;
import org.mortisetls.core.session.ServerSessionStore;
import org.mortisetls.core.session.TicketKey;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;

class FipsReviewTest {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final CryptoProvider APPROVED = claimingAllBut();

  @Test
  void aTicketCannotPickACipherThatIsNotApproved() {
    List<TicketKey> keys = List.of(TicketKey.generate(RANDOM));
    CryptoProvider onlyChaCha =
        CryptoProvider.builder("chacha")
            .add(Peers.PROVIDER.aead(AeadAlgorithm.CHACHA20_POLY1305).orElseThrow())
            .build()
            .over(Peers.PROVIDER.only(HashFunction.class));
    byte[] ticket =
        TicketFormat.seal(Secret.copyOf(new byte[9]), keys, onlyChaCha, RANDOM).orElseThrow();

    assertTrue(TicketFormat.open(ticket, keys, Peers.PROVIDER).isPresent());
    assertFalse(
        TicketFormat.open(ticket, keys, claimingAllBut(AeadAlgorithm.CHACHA20_POLY1305))
            .isPresent());
  }

  /** Returns Bouncy Castle, made to say that all is approved but the algorithms named. */
  private static CryptoProvider claimingAllBut(Object... refused) {
    CryptoProvider real = Peers.PROVIDER;
    List<Object> not = List.of(refused);
    var builder = CryptoProvider.builder("claims");
    real.hashes()
        .forEach(
            id -> builder.add(claim(HashFunction.class, real.hash(id).get(), !not.contains(id))));
    real.aeads()
        .forEach(id -> builder.add(claim(Aead.class, real.aead(id).get(), !not.contains(id))));
    real.groups()
        .forEach(
            id ->
                builder.add(
                    claim(KeyExchange.class, real.keyExchange(id).get(), !not.contains(id))));
    real.signatureSchemes()
        .forEach(
            id ->
                builder.add(
                    claim(SignatureFunction.class, real.signature(id).get(), !not.contains(id))));
    RandomSource source =
        new RandomSource() {
          @Override
          public String library() {
            return "JDK";
          }

          @Override
          public SecureRandom random() {
            return RANDOM;
          }
        };
    return builder.add(claim(RandomSource.class, source, !not.contains(RANDOM))).build();
  }

  private static <T> T claim(Class<T> type, T real, boolean approved) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                method.getName().equals("isFips") ? approved : method.invoke(real, arguments)));
  }

  private static Identity approved(Identity identity) {
    return Identity.of(
        identity.credential(), claim(SigningKey.class, (SigningKey) identity.key(), true));
  }

  private static ClientConfig.Builder client(CryptoProvider provider) {
    return ClientConfig.builder(provider).trust(Peers.ROOTS);
  }

  private static ServerConfig.Builder server(CryptoProvider provider) {
    return ServerConfig.builder(provider).identity(approved(Peers.SERVER));
  }

  private static List<String> review(ClientConfig.Builder client) {
    return FipsReview.unapproved(
        client.options.resolve(true, new byte[0]), client.options, null, null, null);
  }

  private static List<String> review(ServerConfig.Builder server) {
    ServerSettings settings = server.build().settings();
    return FipsReview.unapproved(
        settings.common(), server.options, settings.resumption(), null, null);
  }

  @Test
  void anApprovedProviderPassesAndTheDefaultOneDoesNot() {
    assertTrue(APPROVED.isFips());
    assertEquals(List.of(), review(client(APPROVED)));
    assertEquals(List.of(), review(server(APPROVED)));
    assertFalse(Peers.PROVIDER.isFips());
    assertEquals(List.of(), Peers.PROVIDER.onlyFips().offers());
    assertTrue(
        review(Peers.client())
            .containsAll(List.of("the group secp256r1", "the source of randomness")));
  }

  @Test
  void aConfigTellsItsVerdictOrFailsToBuild() {
    assertTrue(client(APPROVED).requireFips().build().isFips());
    assertTrue(server(APPROVED).requireFips().build().isFips());
    CryptoProvider provider = claimingAllBut(NamedGroup.X25519, RANDOM);
    assertFalse(client(provider).build().isFips());
    assertFalse(server(provider).build().isFips());
    for (Executable build :
        List.<Executable>of(
            client(provider).requireFips()::build, server(provider).requireFips()::build)) {
      String message = assertThrows(ConfigException.class, build).getMessage();
      assertTrue(
          message.contains("not approved: the group x25519, the source of randomness."), message);
    }
  }

  @Test
  void aConfigThatIsDerivedFromOneThatRequiresFipsRequiresItToo() {
    var derived = client(APPROVED).requireFips().build().toBuilder().random(new SecureRandom());
    assertThrows(ConfigException.class, derived::build);
  }

  /** A module approves of GCM, and of the PRF, only where it knows that they serve TLS. */
  @ParameterizedTest
  @EnumSource(ProtocolVersion.class)
  void theEngineUsesTheServicesThatAModuleApproves(ProtocolVersion version) throws TlsException {
    Set<String> called = new HashSet<>();
    var spies = CryptoProvider.builder("spies");
    APPROVED.aeads().forEach(id -> spies.add(spy(Aead.class, APPROVED.aead(id).get(), called)));
    APPROVED
        .hashes()
        .forEach(id -> spies.add(spy(HashFunction.class, APPROVED.hash(id).get(), called)));
    Link.of(Peers.client(version), server(spies.build().over(APPROVED))).connect();
    assertTrue(
        called.containsAll(
            Set.of("recordKey", version == ProtocolVersion.TLS_1_2 ? "prf" : "expand")),
        called::toString);
    assertFalse(called.contains("key"), called::toString);
  }

  private static <T> T spy(Class<T> type, T real, Set<String> called) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              called.add(method.getName());
              return method.invoke(real, arguments);
            }));
  }

  @Test
  void onlyWhatIsEnabledCounts() {
    CryptoProvider provider =
        claimingAllBut(AeadAlgorithm.CHACHA20_POLY1305, HashAlgorithm.SHA_384, NamedGroup.X25519);
    assertEquals(
        Set.of(
            "the cipher suite TLS_CHACHA20_POLY1305_SHA256",
            "the key schedule on SHA-384",
            "the group x25519"),
        Set.copyOf(review(client(provider).versions(ProtocolVersion.TLS_1_3))));
    assertEquals(
        List.of(),
        review(
            client(provider)
                .cipherSuites(CipherSuite.TLS_AES_128_GCM_SHA256)
                .groups(NamedGroup.SECP256R1)));
    assertFalse(provider.isFips());
    assertTrue(provider.onlyFips().isFips());
    assertEquals(List.of(), review(client(provider.onlyFips())));
  }

  @Test
  void eachPartOfAComposedProviderAnswersForItself() {
    CryptoProvider mixed = Peers.PROVIDER.only(HashFunction.class).over(APPROVED);
    assertEquals(
        Set.of(
            "the key schedule on SHA-256",
            "the key schedule on SHA-384",
            "tickets keyed with SHA-256"),
        Set.copyOf(review(server(mixed))));
  }

  @Test
  void aHybridIsApprovedIfItsFirstSecretIs() {
    KeyExchange mlKem = Peers.PROVIDER.keyExchange(NamedGroup.MLKEM768).orElseThrow();
    KeyExchange curve = Peers.PROVIDER.keyExchange(NamedGroup.X25519).orElseThrow();
    assertTrue(HybridKeyExchange.standard(curve, claim(KeyExchange.class, mlKem, true)).isFips());
    assertFalse(HybridKeyExchange.standard(claim(KeyExchange.class, curve, true), mlKem).isFips());
  }

  @Test
  void aDisabledSchemeStillVerifiesCertificates() {
    CryptoProvider provider = claimingAllBut(SignatureScheme.ED25519);
    SignatureScheme other = SignatureScheme.ECDSA_SECP256R1_SHA256;
    assertEquals(List.of("the signature scheme ed25519"), review(client(provider)));
    assertEquals(
        List.of("the signature scheme ed25519 in certificates"),
        review(client(provider).signatureSchemes(other)));
    assertEquals(List.of(), review(server(provider).signatureSchemes(other)));
  }

  @Test
  void randomnessMustBeTheProvidersAndApproved() {
    List<String> named = List.of("the source of randomness");
    assertEquals(named, review(client(APPROVED).random(new SecureRandom())));
    assertEquals(named, review(client(claimingAllBut(RANDOM))));
  }

  @Test
  void theLegacyMasterSecretIsNamed() {
    assertEquals(
        List.of("the key schedule of TLS 1.2 without the extended master secret"),
        review(client(APPROVED).dangerousAllowLegacyMasterSecret()));
  }

  @Test
  void ticketsCountEvenIfNoSuiteHasTheirCipher() {
    var server =
        server(claimingAllBut(AeadAlgorithm.AES_256_GCM))
            .cipherSuites(CipherSuite.TLS_AES_128_GCM_SHA256);
    assertEquals(List.of("tickets sealed with AES-256-GCM"), review(server));
    assertEquals(List.of(), review(server.sessionStore(ServerSessionStore.inMemory(1))));
  }

  @Test
  void aKeyThatAnotherProviderLoadedIsNamed() {
    assertEquals(
        List.of("the P-256 key of an identity"),
        review(client(APPROVED).identity(Peers.rawKey(Peers.CLIENT))));
    String subject = Peers.CLIENT.credential().chain().get(0).getSubjectX500Principal().getName();
    assertEquals(
        List.of("the P-256 key of " + subject), review(client(APPROVED).identity(Peers.CLIENT)));
  }

  @Test
  void aSourceOfIdentitiesPassesOnlyUnderGuard() throws TlsException {
    var source = new ReplaceableIdentities(List.of(approved(Peers.SERVER)));
    assertEquals(
        List.of("the unknown keys of an identity source"),
        review(client(APPROVED).identitySource(source)));

    var server = ServerConfig.builder(APPROVED).identitySource(source).requireFips();
    assertEquals(List.of(), review(server));
    Link.of(Peers.client(), server).connect();
    source.replace(List.of(Peers.SERVER));
    TlsException failure =
        assertThrows(TlsException.class, () -> Link.of(Peers.client(), server).connect());
    assertTrue(
        String.valueOf(failure.getCause()).contains("no module approves the P-256 key"),
        failure::toString);
  }

  @Test
  void addonsAreNamed() {
    CommonOptions options = client(APPROVED).options;
    assertEquals(
        List.of(
            "the add-on that hides the ClientHello",
            "the add-on that authenticates without signatures"),
        FipsReview.unapproved(
            options.resolve(true, new byte[0]), options, null, "hello", "authentication"));
  }
}
