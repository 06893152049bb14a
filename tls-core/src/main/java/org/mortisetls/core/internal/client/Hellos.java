package org.mortisetls.core.internal.client;

import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.TlsException;

/** The real hello, and the cover that carries it if there is one. */
record Hellos(Offer real, @Nullable Offer cover) {
  Offer sent() {
    return cover == null ? real : cover;
  }

  /** Completes both hellos, and adds each to its transcript. */
  Hellos finish(ClientContext context) throws TlsException {
    Offer named = real.withPskIdentities(context.handshake().now());
    Offer bound =
        named.with(context.carrier().amend(named.hello())).withBinders(context.settings().common());
    bound.transcript().add(bound.hello().message());
    if (cover == null) {
      return new Hellos(bound, null);
    }
    Offer carrying = cover.with(context.carrier().conceal(bound.hello(), cover.hello()));
    carrying.transcript().add(carrying.hello().message());
    return new Hellos(bound, carrying);
  }
}
