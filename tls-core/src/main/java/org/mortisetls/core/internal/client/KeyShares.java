package org.mortisetls.core.internal.client;

import static java.util.Objects.requireNonNull;
import static org.mortisetls.api.ProtocolVersion.TLS_1_3;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.internal.Registry;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.handshake.Settings;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.internal.spi.WireWriter;
import org.mortisetls.core.internal.trace.Names;
import org.mortisetls.core.internal.wire.Grease;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.session.PskMode;

/** The ephemeral keys that a ClientHello offers. */
final class KeyShares {
  /** No key exchange at all, where an empty list of shares would ask for a HelloRetryRequest. */
  private static final KeyShares NONE = new KeyShares(Map.of());

  private static final Set<NamedGroup> PURE_ML_KEM =
      Set.of(NamedGroup.MLKEM768, NamedGroup.MLKEM1024);

  private final Map<NamedGroup, KeyShare> shares;
  private @Nullable KeyExchange first;

  private KeyShares(Map<NamedGroup, KeyShare> shares) {
    this.shares = shares;
  }

  /**
   * Makes the shares of a first hello. {@code lastGroup} is the one that the server chose last, or
   * 0.
   */
  static KeyShares first(Handshake handshake, ClientSettings settings, int lastGroup) {
    Settings common = settings.common();
    if (!handshake.speaks(TLS_1_3)
        || (common.verifier() == null && !common.pskModes().contains(PskMode.WITH_KEY_EXCHANGE))) {
      return NONE;
    }
    Set<NamedGroup> wanted = settings.keyShares();
    return wanted == null ? guessed(handshake, lastGroup) : chosen(handshake, wanted);
  }

  /**
   * Makes a share for the first group, and offers a hybrid's classical half beside it at no cost.
   * The first post-quantum group gets one too, as servers spend a round trip on it, and so does the
   * group that the server chose last. Few servers have ML-KEM alone, so a classical share goes with
   * it.
   */
  private static KeyShares guessed(Handshake handshake, int lastGroup) {
    KeyShares guess = new KeyShares(new LinkedHashMap<>());
    boolean hasPostQuantum = false;
    for (KeyExchange exchange : handshake.settings().groups()) {
      NamedGroup group = exchange.group();
      boolean postQuantum = group.isPostQuantum();
      if (guess.shares.isEmpty()
          || (postQuantum && !hasPostQuantum)
          || (!postQuantum && PURE_ML_KEM.containsAll(guess.shares.keySet()))
          || group.code() == lastGroup
          || guess.halfOfFirst(exchange).isPresent()) {
        guess.add(handshake, exchange);
      }
      hasPostQuantum |= postQuantum;
    }
    return guess;
  }

  /** The shares follow the order of the groups (RFC 8446 section 4.2.8). */
  private static KeyShares chosen(Handshake handshake, Set<NamedGroup> wanted) {
    KeyShares choice = new KeyShares(new LinkedHashMap<>());
    for (KeyExchange exchange : handshake.settings().groups()) {
      if (wanted.contains(exchange.group())) {
        choice.add(handshake, exchange);
      }
    }
    return choice;
  }

  /** A hybrid's half stands in for a curve only if the same implementation computes both. */
  private void add(Handshake handshake, KeyExchange exchange) {
    Optional<KeyShare> half =
        first != null && first.includes(exchange) ? halfOfFirst(exchange) : Optional.empty();
    shares.put(exchange.group(), half.orElseGet(() -> handshake.offer(exchange)));
    if (first == null) {
      first = exchange;
    }
  }

  private Optional<KeyShare> halfOfFirst(KeyExchange exchange) {
    return shares.isEmpty() || exchange.group().isPostQuantum()
        ? Optional.empty()
        : shares.values().iterator().next().component(exchange.group());
  }

  /** Returns the shares that a HelloRetryRequest asks for (RFC 8446 sections 4.1.4 and 4.2.8). */
  KeyShares afterRetry(Handshake handshake, Extensions asked) throws TlsException {
    Optional<Integer> code = asked.parse(ExtensionType.KEY_SHARE, WireReader::u16);
    if (code.isEmpty()) {
      if (!asked.has(ExtensionType.COOKIE)) {
        throw new TlsException(Misbehavior.NEEDLESS_RETRY, "it asks for no change");
      }
      return this;
    }
    KeyExchange exchange =
        handshake
            .settings()
            .group(code.get())
            .orElseThrow(
                () ->
                    new TlsException(
                        Misbehavior.UNOFFERED_GROUP,
                        handshake.settings().names().of(Registry.GROUPS, code.get())));
    if (shares.containsKey(exchange.group())) {
      throw new TlsException(
          Misbehavior.NEEDLESS_RETRY, "a share for " + exchange.group() + " was sent");
    }
    return new KeyShares(Map.of(exchange.group(), handshake.offer(exchange)));
  }

  @SuppressWarnings("ReferenceEquality")
  boolean offersKeyExchange() {
    return this != NONE;
  }

  Consumer<WireWriter> extension(Grease grease) {
    return out ->
        out.vector16(
            list -> {
              if (grease.isOn()) {
                new KeyShareEntry(grease.value(Grease.Slot.GROUP), new byte[1]).write(list);
              }
              shares.forEach(
                  (group, share) ->
                      new KeyShareEntry(group.code(), share.publicShare()).write(list));
            });
  }

  /**
   * Returns the group of the server's share, which must be one that we sent a share for (RFC 8446
   * section 4.2.8).
   */
  NamedGroup groupOf(KeyShareEntry answer) throws TlsException {
    for (NamedGroup group : shares.keySet()) {
      if (group.code() == answer.group()) {
        return group;
      }
    }
    throw new TlsException(
        Misbehavior.UNOFFERED_GROUP,
        Names.STANDARD.of(Registry.GROUPS, answer.group())
            + ", and we sent shares for "
            + shares.keySet());
  }

  Secret complete(Handshake handshake, KeyShareEntry answer) throws TlsException {
    NamedGroup group = groupOf(answer);
    Secret shared = handshake.complete(requireNonNull(shares.get(group)), answer.share());
    handshake.judgeKeyShare(group, answer.share());
    return shared;
  }
}
