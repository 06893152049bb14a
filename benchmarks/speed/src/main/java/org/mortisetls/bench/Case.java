package org.mortisetls.bench;

import java.util.Optional;

/** Something that is measured on several stacks. */
interface Case {
  /** Returns the word by which the processes and the file of results know the case. */
  String name();

  /** Returns the name in tables, which is also the one that a pattern matches. */
  String title();

  /** Sets the case up, in the process of {@code stack}. */
  Work prepare(Stack stack, Pki pki) throws Exception;

  /** Returns the handshake that {@link Work#check} must show, if the case has one. */
  default Optional<Kind> handshake() {
    return Optional.empty();
  }
}
