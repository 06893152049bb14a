package org.mortisetls.conformance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.mortisetls.conformance.Checklist.assertRefused;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mortisetls.api.NamedGroup;
import org.mortisetls.api.crypto.CryptoProvider;
import org.mortisetls.api.crypto.Encapsulation;
import org.mortisetls.api.crypto.KeyExchange;
import org.mortisetls.api.crypto.KeyShare;
import org.mortisetls.api.error.CryptoException;
import org.mortisetls.api.key.Secret;

/** A key exchange. Its keys are ephemeral, so the reference stands in for known answers. */
final class GroupChecks {
  private final SecureRandom random = new SecureRandom();
  private final Subject subject;
  private final NamedGroup id;
  private final KeyExchange exchange;

  GroupChecks(Subject subject, NamedGroup id) {
    this.subject = subject;
    this.id = id;
    exchange = subject.provider().keyExchange(id).orElseThrow();
  }

  Checklist list() {
    return new Checklist("group", id, exchange)
        .add("agrees with the reference", this::agreesWithReference)
        .add("makes fresh keys", this::freshKeys)
        .add("refuses bad shares", this::refusesBadShares)
        .add("wiping", this::wiping)
        .add("parts work alone", this::components)
        .add("handshakes", () -> new Handshakes(subject).overGroup(id))
        .addConcurrent(3, () -> () -> agree(exchange.offer(random), exchange));
  }

  private void agreesWithReference() throws CryptoException {
    KeyExchange reference = subject.fromReference(provider -> provider.keyExchange(id));
    agree(exchange.offer(random), reference);
    agree(reference.offer(random), exchange);
  }

  private void agree(KeyShare share, KeyExchange answerer) throws CryptoException {
    Encapsulation answer = answerer.answer(share.publicShare(), random);
    Secret secret = share.complete(answer.ciphertext());
    share.wipe();
    assertArrayEquals(answer.secret().exposeSecret(), secret.exposeSecret(), "the two secrets");
  }

  private void freshKeys() throws CryptoException {
    byte[] share = exchange.offer(random).publicShare();
    assertFalse(
        Arrays.equals(share, exchange.offer(random).publicShare()), "an offer was repeated");
    assertNotEquals(
        exchange.answer(share, random).secret(),
        exchange.answer(share, random).secret(),
        "an answer was repeated");
  }

  private void refusesBadShares() throws CryptoException {
    byte[] offer = exchange.offer(random).publicShare();
    byte[] answer = exchange.answer(offer, random).ciphertext();
    for (var bad : List.of(BadShares.ofWrongLength(offer), BadShares.ofPublicKey(id, offer))) {
      bad.forEach(
          (what, share) ->
              assertRefused("an offer of " + what, () -> exchange.answer(share, random)));
    }
    for (var bad : List.of(BadShares.ofWrongLength(answer), BadShares.ofAnswer(id, answer))) {
      bad.forEach(
          (what, share) ->
              assertRefused("an answer of " + what, () -> exchange.offer(random).complete(share)));
    }
  }

  /** A share is wiped twice, completed or not, and so are its parts. No other share suffers. */
  private void wiping() throws CryptoException {
    KeyShare survivor = exchange.offer(random);
    KeyShare completed = exchange.offer(random);
    completed.complete(exchange.answer(completed.publicShare(), random).ciphertext()).wipe();
    for (KeyShare share : List.of(completed, exchange.offer(random))) {
      NamedGroup.standard().forEach(part -> share.component(part).ifPresent(KeyShare::wipe));
      share.wipe();
      share.wipe();
    }
    agree(survivor, exchange);
  }

  private void components() throws CryptoException {
    CryptoProvider all = subject.reference().over(subject.provider());
    KeyShare share = exchange.offer(random);
    for (NamedGroup other : all.groups()) {
      Optional<KeyShare> part = share.component(other);
      assertFalse(
          part.isEmpty()
              && subject.provider().keyExchange(other).filter(exchange::includes).isPresent(),
          "it includes " + other + ", but its share has no such component");
      if (part.isPresent()) {
        agree(part.get(), all.keyExchange(other).orElseThrow());
      }
    }
    assertEquals(Optional.empty(), share.component(NamedGroup.of(0x0a0a, "GREASE")));
  }
}
