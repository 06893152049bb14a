package org.mortisetls.core;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.error.Alert.DECRYPT_ERROR;
import static org.mortisetls.api.error.Alert.HANDSHAKE_FAILURE;
import static org.mortisetls.api.error.Incompatibility.NO_COMMON_PSK;
import static org.mortisetls.api.error.Misbehavior.WRONG_BINDER;
import static org.mortisetls.core.internal.spi.ExtensionType.SIGNATURE_ALGORITHMS;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.CipherSuite;
import org.mortisetls.api.HashAlgorithm;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.handshake.Authentication;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.handshake.MessageFilter;
import org.mortisetls.core.internal.spi.ClientHelloSeam;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.wire.ExtensionBodies;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.OfferedPsks;
import org.mortisetls.core.session.ExternalPsk;
import org.mortisetls.core.session.PskMode;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;
import org.mortisetls.core.testing.Tamper;

class ExternalPskTest {
  private static final ExternalPsk PSK =
      ExternalPsk.of("device-7".getBytes(US_ASCII), Secret.random(32, new SecureRandom()));

  private static ClientConfig.Builder pskClient(ExternalPsk psk) {
    return ClientConfig.builder().externalPsk(psk);
  }

  private static ServerConfig.Builder pskServer(ExternalPsk psk) {
    return ServerConfig.builder().externalPsk(psk);
  }

  @Test
  void authenticatesBothSidesWithAKeyExchangeAndNoTickets() throws TlsException {
    ClientConfig client = pskClient(PSK).build();
    ServerConfig server = pskServer(PSK).groups(NamedGroup.SECP256R1).build();
    Link.of(client, server).connect();
    ConnectionInfo info = Link.of(client, server).connect().serverInfo();
    assertEquals(Authentication.PSK, info.authentication());
    info.externalPskIdentity().orElseThrow()[0] ^= 1;
    assertArrayEquals(PSK.identity(), info.externalPskIdentity().orElseThrow());
    assertTrue(info.group().isPresent() && info.wasRetried() && !info.isResumed());
  }

  @Test
  void aloneOnlyIfBothOptIn() throws TlsException {
    assertEquals(
        Optional.empty(),
        Link.of(
                pskClient(PSK).pskModes(PskMode.PSK_ONLY),
                pskServer(PSK).pskModes(PskMode.WITH_KEY_EXCHANGE, PskMode.PSK_ONLY))
            .connect()
            .clientInfo()
            .group());
    Link.of(pskClient(PSK).pskModes(PskMode.PSK_ONLY), pskServer(PSK))
        .assertServerRefuses(NO_COMMON_PSK, HANDSHAKE_FAILURE);
    Link.of(pskClient(PSK), pskServer(PSK).pskModes(PskMode.PSK_ONLY))
        .assertServerRefuses(NO_COMMON_PSK, HANDSHAKE_FAILURE);
  }

  @Test
  void theServersOrderDecides() throws TlsException {
    ExternalPsk newer = ExternalPsk.of(new byte[] {2}, Secret.random(32, new SecureRandom()));
    assertArrayEquals(
        newer.identity(),
        Link.of(pskClient(PSK).externalPsk(newer), pskServer(newer).externalPsk(PSK))
            .connect()
            .clientInfo()
            .externalPskIdentity()
            .orElseThrow());
  }

  @Test
  void itsHashSteersTheSuite() throws TlsException {
    ExternalPsk wide = ExternalPsk.of(PSK.identity(), PSK.key(), HashAlgorithm.SHA_384);
    assertEquals(
        CipherSuite.TLS_AES_256_GCM_SHA384,
        Link.of(pskClient(wide), pskServer(wide)).connect().clientInfo().cipherSuite());
  }

  @Test
  void anImportedKeyServesEverySuiteButOnlyItsContext() throws TlsException {
    ExternalPsk imported = PSK.imported(new byte[] {1});
    Link.of(pskClient(imported), pskServer(imported)).connect();
    Link.of(
            pskClient(imported),
            pskServer(imported)
                .cipherSuites(CipherSuite.TLS_AES_256_GCM_SHA384)
                .groups(NamedGroup.SECP256R1))
        .connect();
    Link.of(pskClient(imported), pskServer(PSK))
        .assertServerRefuses(NO_COMMON_PSK, HANDSHAKE_FAILURE);
    Link.of(pskClient(imported), pskServer(PSK.imported(new byte[] {2})))
        .assertServerRefuses(NO_COMMON_PSK, HANDSHAKE_FAILURE);
  }

  @Test
  void aTicketFromAnOpenServerIsNoKey() throws TlsException {
    ServerConfig closed = pskServer(PSK).build();
    ClientConfig stranger = client().build();
    Link.of(stranger, closed.toBuilder().identity(Peers.SERVER).build()).connect();
    Link.of(stranger, closed).assertServerRefuses(NO_COMMON_PSK, HANDSHAKE_FAILURE);
  }

  @Test
  void aWrongKeyIsRefused() throws TlsException {
    Link.of(pskClient(ExternalPsk.of(PSK.identity(), Secret.wrap(new byte[32]))), pskServer(PSK))
        .assertServerRefuses(WRONG_BINDER, DECRYPT_ERROR);
  }

  @Test
  void certificatesAreTheFallbackOnlyIfTrusted() throws TlsException {
    assertEquals(
        Authentication.SIGNATURE,
        Link.of(client().externalPsk(PSK), server()).connect().clientInfo().authentication());
    Link link = Link.of(pskClient(PSK), server());
    link.client.tamper =
        Tamper.clientHello(
            1,
            hello ->
                hello.edit(
                    e ->
                        e.put(
                            SIGNATURE_ALGORITHMS,
                            ExtensionBodies.longCodeList(CodeList.of(0x0403)))));
    link.assertClientRefuses(NO_COMMON_PSK, HANDSHAKE_FAILURE);
  }

  private static ExternalPsk someKey() {
    return ExternalPsk.of(new byte[] {1}, Secret.wrap(new byte[32]));
  }

  @Test
  void aKeyShareMayNotAnswerAKeyOfferedWithoutOne() throws TlsException {
    MessageFilter share =
        Tamper.serverHello(
            Tamper.extensions(
                e -> e.put(ExtensionType.KEY_SHARE, new KeyShareEntry(0x1d, new byte[32])::write)));
    Link.of(
            Peers.client().externalPsk(someKey()).pskModes(PskMode.PSK_ONLY),
            Peers.server().externalPsk(someKey()).pskModes(PskMode.PSK_ONLY).with(share))
        .assertClientRefuses(Misbehavior.UNOFFERED_PSK, Alert.ILLEGAL_PARAMETER);
  }

  @Test
  void theModesStillBindAfterARetry() throws TlsException {
    OfferedPsks unknown =
        new OfferedPsks(List.of(new OfferedPsks.Entry(new byte[] {2}, 0)), List.of(new byte[32]));
    AtomicBoolean first = new AtomicBoolean(true);
    ClientHelloSeam lateKey =
        Tamper.ownHello(
            real ->
                first.getAndSet(false)
                    ? real.edit(e -> e.put(ExtensionType.PRE_SHARED_KEY, unknown::write))
                    : real);
    ConnectionInfo info =
        Link.of(
                Peers.client().externalPsk(someKey()).pskModes(PskMode.PSK_ONLY).with(lateKey),
                Peers.server()
                    .externalPsk(someKey())
                    .pskModes(PskMode.PSK_ONLY)
                    .groups(NamedGroup.SECP256R1))
            .connect()
            .serverInfo();
    assertTrue(info.wasRetried());
    assertEquals(Optional.empty(), info.group());
  }
}
