package org.mortisetls.core.internal.client;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.api.key.Secret;
import org.mortisetls.core.internal.handshake.Handshake;
import org.mortisetls.core.internal.wire.CodeList;
import org.mortisetls.core.internal.wire.Grease;
import org.mortisetls.core.internal.wire.KeyShareEntry;
import org.mortisetls.core.internal.wire.WireWriter;

/** The ephemeral keys that a ClientHello offers. */
final class KeyShares {
  static final KeyShares NONE = new KeyShares(Map.of());

  private final Map<NamedGroup, KeyShare> shares;

  private KeyShares(Map<NamedGroup, KeyShare> shares) {
    this.shares = shares;
  }

  /**
   * Makes a share for the first group, and offers a hybrid's classical half beside it at no cost.
   * The first post-quantum group gets one too, as servers spend a round trip on it, and so does the
   * group that the server chose last.
   */
  static KeyShares first(Handshake handshake, int lastGroup) {
    List<KeyExchange> groups = handshake.settings().groups();
    KeyShare preferred = handshake.offer(groups.get(0));
    Map<NamedGroup, KeyShare> shares = new LinkedHashMap<>();
    shares.put(groups.get(0).group(), preferred);
    for (KeyExchange exchange : groups.subList(1, groups.size())) {
      NamedGroup group = exchange.group();
      Optional<KeyShare> half = isPlainCurve(group) ? preferred.component(group) : Optional.empty();
      boolean firstPostQuantum =
          !isPlainCurve(group) && shares.keySet().stream().allMatch(KeyShares::isPlainCurve);
      if (half.isPresent() || firstPostQuantum || group.code() == lastGroup) {
        shares.put(group, half.orElseGet(() -> handshake.offer(exchange)));
      }
    }
    return new KeyShares(shares);
  }

  private static boolean isPlainCurve(NamedGroup group) {
    return group.usableIn(ProtocolVersion.TLS_1_2);
  }

  static KeyShares only(Handshake handshake, KeyExchange exchange) {
    return new KeyShares(Map.of(exchange.group(), handshake.offer(exchange)));
  }

  boolean isEmpty() {
    return shares.isEmpty();
  }

  boolean has(NamedGroup group) {
    return shares.containsKey(group);
  }

  Consumer<WireWriter> extension(Grease grease) {
    return out ->
        out.vector16(
            list -> {
              grease
                  .value(Grease.Slot.GROUP)
                  .ifPresent(group -> new KeyShareEntry(group, new byte[1]).write(list));
              shares.forEach(
                  (group, share) ->
                      new KeyShareEntry(group.code(), share.publicShare()).write(list));
            });
  }

  Secret complete(Handshake handshake, KeyShareEntry answer) throws TlsException {
    for (Map.Entry<NamedGroup, KeyShare> share : shares.entrySet()) {
      if (share.getKey().code() == answer.group()) {
        handshake.terms().group = share.getKey();
        return handshake.complete(share.getValue(), answer.share());
      }
    }
    throw new TlsException(
        Misbehavior.UNOFFERED_GROUP, CodeList.hex(answer.group())); // RFC 8446 section 4.2.8
  }
}
