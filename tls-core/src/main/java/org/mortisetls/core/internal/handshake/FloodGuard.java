package org.mortisetls.core.internal.handshake;

import java.util.EnumMap;
import java.util.Map;
import org.mortisetls.api.error.Misbehavior;
import org.mortisetls.api.error.TlsException;

/** Budgets for what a peer can send at no cost to itself. Application data refills them. */
public final class FloodGuard {
  /** Each kind of flood, with how many in a row are tolerated. */
  public enum Kind {
    EMPTY_RECORD(32, Misbehavior.TOO_MANY_EMPTY_RECORDS),
    WARNING(4, Misbehavior.TOO_MANY_WARNINGS),
    CHANGE_CIPHER_SPEC(32, Misbehavior.TOO_MANY_CHANGE_CIPHER_SPECS),
    KEY_UPDATE(32, Misbehavior.TOO_MANY_KEY_UPDATES),
    TICKET(32, Misbehavior.TOO_MANY_TICKETS),
    RENEGOTIATION(1, Misbehavior.RENEGOTIATION_AFTER_REFUSAL);

    private final int budget;
    private final Misbehavior excess;

    Kind(int budget, Misbehavior excess) {
      this.budget = budget;
      this.excess = excess;
    }
  }

  private final Map<Kind, Integer> spent = new EnumMap<>(Kind.class);

  public void spend(Kind kind) throws TlsException {
    if (spent.merge(kind, 1, Integer::sum) > kind.budget) {
      throw new TlsException(kind.excess, "more than " + kind.budget);
    }
  }

  public void refill() {
    if (!spent.isEmpty()) {
      // Each refusal queues an alert, so that budget lasts for the whole connection.
      Integer renegotiations = spent.get(Kind.RENEGOTIATION);
      spent.clear();
      if (renegotiations != null) {
        spent.put(Kind.RENEGOTIATION, renegotiations);
      }
    }
  }
}
