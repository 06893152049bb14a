package org.mortisetls.core.internal.spi;

/**
 * One step of a handshake that an add-on authenticates. A list of them describes the handshake for
 * both sides, and the engine carries it out.
 */
public sealed interface Step {
  /**
   * The other side sends a secret that only the key of {@code holder} can recover. The secret feeds
   * the next stage of the key schedule. The step is left out for an anonymous client.
   */
  record Challenge(Role holder) implements Step {}

  /**
   * Inserts a stage after the Handshake Secret, and moves both directions to keys derived from it.
   */
  record Rekey(Label client, Label server) implements Step {}

  /** The client sends its Certificate, if the server has requested one. */
  record ClientCertificate() implements Step {}

  /**
   * {@code sender} sends a Finished that is keyed from the Main Secret under {@code label}, and
   * then writes under its application keys. The client's application secret covers the transcript
   * up to the first Finished, and the server's covers it up to the server's Finished.
   *
   * @param allowsData whether the sender may write data at once, before it has the peer's Finished
   */
  record Finished(Role sender, String label, boolean allowsData) implements Step {}

  /** Names a traffic secret, for Derive-Secret and for the key log. */
  record Label(String label, String logName) {}
}
