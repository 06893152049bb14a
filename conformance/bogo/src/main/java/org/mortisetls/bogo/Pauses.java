package org.mortisetls.bogo;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Under {@code -async}, holds back each callback's answer until the handshake has paused for it.
 */
final class Pauses {
  private final boolean enabled;
  private CompletableFuture<Boolean> gate = new CompletableFuture<>();

  Pauses(boolean enabled) {
    this.enabled = enabled;
  }

  <T> CompletionStage<T> delay(CompletionStage<T> answer) {
    return enabled ? gate.thenCompose(opened -> answer) : answer;
  }

  void release() {
    CompletableFuture<Boolean> waiting = gate;
    gate = new CompletableFuture<>();
    waiting.complete(true);
  }
}
