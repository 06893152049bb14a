package org.mortisetls.core.internal.handshake;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.error.Alert;
import org.mortisetls.api.error.Fault;
import org.mortisetls.api.error.Reason;
import org.mortisetls.api.error.TlsException;

/** Puts the peer's key shares to the algorithm constraints of a JSSE connection. */
public record KeyShareJudge(BiPredicate<NamedGroup, byte[]> permits) {
  /** The native API cannot fail in this way, so the reason is not among the public ones. */
  private enum Refusal implements Reason {
    KEY_SHARE_BARRED;

    @Override
    public Fault fault() {
      return Fault.INCOMPATIBLE;
    }

    @Override
    public Optional<Alert> alert() {
      return Optional.of(Alert.INSUFFICIENT_SECURITY);
    }
  }

  void check(NamedGroup group, byte[] share) throws TlsException {
    if (!permits.test(group, share)) {
      throw refusalOf(List.of(group));
    }
  }

  /**
   * Returns a TLS 1.3 server's groups, less those for which the client sent a share that is barred.
   * There is at least one. No third hello can follow a barred share (RFC 8446 section 4.1.4).
   */
  public List<KeyExchange> withoutBarred(
      List<KeyExchange> common, Map<Integer, byte[]> shares, boolean wasRetried)
      throws TlsException {
    List<NamedGroup> barred = new ArrayList<>();
    for (KeyExchange exchange : common) {
      byte[] share = shares.get(exchange.group().code());
      if (share != null && !permits.test(exchange.group(), share)) {
        barred.add(exchange.group());
      }
    }
    if (barred.size() == common.size() || (wasRetried && !barred.isEmpty())) {
      throw refusalOf(barred);
    }
    return common.stream().filter(exchange -> !barred.contains(exchange.group())).toList();
  }

  private static TlsException refusalOf(List<NamedGroup> groups) {
    return new TlsException(
        Refusal.KEY_SHARE_BARRED, "the algorithm constraints bar the peer's key for " + groups);
  }
}
