package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mortisetls.api.NamedGroup.SECP256R1;
import static org.mortisetls.api.NamedGroup.SECP384R1;
import static org.mortisetls.api.NamedGroup.X25519;
import static org.mortisetls.api.NamedGroup.X25519MLKEM768;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.core.internal.spi.CodeList;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.testing.Link;
import org.mortisetls.core.testing.Peers;

/** Which groups a client's first hello has shares for. */
class KeyShareTest {
  private static List<NamedGroup> shared(Link link) throws TlsException {
    List<KeyShareEntry> entries =
        link.firstHello()
            .extensions()
            .require(ExtensionType.KEY_SHARE, in -> in.vector16().each(KeyShareEntry::read));
    return CodeList.of(entries, KeyShareEntry::group).select(NamedGroup.standard());
  }

  @Test
  void aHybridBehindACurveGetsAShareToo() throws TlsException {
    ConnectionInfo info =
        Link.of(client().groups(X25519, SECP256R1, X25519MLKEM768), server())
            .connect()
            .clientInfo();
    assertEquals(Optional.of(X25519MLKEM768), info.group());
    assertFalse(info.wasRetried());
  }

  @Test
  void chosenSharesKeepToTheEnabledGroupsAndTheirOrder() throws TlsException {
    Link link =
        Link.of(
                client()
                    .groups(X25519MLKEM768, X25519, SECP256R1)
                    .keyShares(SECP384R1, SECP256R1, X25519),
                server().groups(SECP256R1))
            .connect();
    assertEquals(List.of(X25519, SECP256R1), shared(link));
    assertFalse(link.clientInfo().wasRetried());
  }

  @Test
  void withoutSharesTheServerAsksForOne() throws TlsException {
    Link link = Link.of(client().keyShares(), server()).connect();
    assertEquals(List.of(), shared(link));
    assertTrue(link.clientInfo().wasRetried());
    assertEquals(Optional.of(X25519MLKEM768), link.clientInfo().group());
  }

  @Test
  void theServersLastGroupIsAddedUnlessSharesWereChosen() throws TlsException {
    ServerConfig server = server().groups(SECP384R1).build();
    ClientConfig guessing = client().build();
    Link.of(guessing, server).connect();
    assertEquals(
        List.of(X25519MLKEM768, X25519, SECP384R1), shared(Link.of(guessing, server).connect()));

    Link told = Link.of(guessing.toBuilder().keyShares(X25519).build(), server).connect();
    assertEquals(List.of(X25519), shared(told));
    assertTrue(told.clientInfo().isResumed());
  }

  /** X25519 under any group's name, which counts the keys that it makes. */
  private record Counting(NamedGroup group, AtomicInteger keys) implements KeyExchange {
    private static final KeyExchange REAL = Peers.PROVIDER.keyExchange(X25519).orElseThrow();

    @Override
    public String library() {
      return "counting";
    }

    @Override
    public KeyShare offer(SecureRandom random) {
      keys.incrementAndGet();
      return REAL.offer(random);
    }

    @Override
    public Encapsulation answer(byte[] share, SecureRandom random) throws CryptoException {
      return REAL.answer(share, random);
    }

    CryptoProvider provider() {
      return CryptoProvider.builder("own").add(this).build().over(Peers.PROVIDER);
    }
  }

  private static int distinctCurveKeys(Link link) throws TlsException {
    Map<Integer, byte[]> shares =
        link.firstHello().extensions().require(ExtensionType.KEY_SHARE, KeyShareEntry::readAll);
    byte[] hybrid = shares.get(X25519MLKEM768.code());
    return Arrays.equals(
            Arrays.copyOfRange(hybrid, hybrid.length - 32, hybrid.length),
            shares.get(X25519.code()))
        ? 1
        : 2;
  }

  @Test
  void aHybridsHalfIsReusedOnlyIfItsLibraryComputesTheCurve() throws TlsException {
    assertEquals(1, distinctCurveKeys(Link.of(client(), server()).connect()));
    Counting own = new Counting(X25519, new AtomicInteger());
    Link link =
        Link.of(
                ClientConfig.builder(own.provider())
                    .trust(Peers.ROOTS)
                    .groups(X25519MLKEM768, X25519),
                server().groups(X25519))
            .connect();
    assertEquals(2, distinctCurveKeys(link));
    assertEquals(1, own.keys().get());
    assertFalse(link.clientInfo().wasRetried());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNewGroupIsPostQuantumOnlyIfItSaysSo(boolean saysSo) throws TlsException {
    NamedGroup own =
        saysSo ? NamedGroup.ofPostQuantum(0xfe01, "own") : NamedGroup.of(0xfe01, "own");
    CryptoProvider provider = new Counting(own, new AtomicInteger()).provider();
    Link link =
        Link.of(
                ClientConfig.builder(provider)
                    .trust(Peers.ROOTS)
                    .groups(own, X25519MLKEM768)
                    .keyShares(own),
                ServerConfig.builder(provider).identity(Peers.SERVER).groups(X25519MLKEM768, own))
            .connect();
    assertEquals(Optional.of(saysSo ? own : X25519MLKEM768), link.serverInfo().group());
  }
}
