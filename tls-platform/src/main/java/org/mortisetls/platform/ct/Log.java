package org.mortisetls.platform.ct;

import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import org.mortisetls.api.key.PublicKeyInfo;

/**
 * One log of a {@link LogList}.
 *
 * @param id the SHA-256 of its key, in base64
 * @param formerOperators who ran it before, by the time at which each stopped
 * @param isTiled whether it speaks the Static CT API
 * @param state its state's name in the list, or empty if it has none
 * @param retired when it retires, which is {@link Instant#MAX} unless its state says so
 * @param firstExpiry with {@code endOfExpiries}, which is excluded, when its certificates expire
 */
record Log(
    String id,
    String description,
    PublicKeyInfo key,
    String operator,
    NavigableMap<Instant, String> formerOperators,
    boolean isTiled,
    String state,
    Instant retired,
    Instant firstExpiry,
    Instant endOfExpiries) {
  static final Set<String> APPROVED_STATES = Set.of("qualified", "usable", "readonly", "retired");
  static final Set<String> OTHER_STATES = Set.of("pending", "rejected");

  String operatorAt(Instant time) {
    Map.Entry<Instant, String> former = formerOperators.higherEntry(time);
    return former == null ? operator : former.getValue();
  }

  boolean takes(X509Certificate certificate) {
    Instant expiry = certificate.getNotAfter().toInstant();
    return !expiry.isBefore(firstExpiry) && expiry.isBefore(endOfExpiries);
  }

  /** Returns all that a verdict can depend on, in a form that stays the same between releases. */
  List<Object> facts() {
    return List.of(
        id, operator, formerOperators, isTiled, state, retired, firstExpiry, endOfExpiries);
  }
}
