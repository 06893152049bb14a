package org.mortisetls.bogo;

/** What a callback throws when a flag tells it to fail. */
final class CallbackRefusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  CallbackRefusal(Flag cause) {
    super(cause.toString());
  }
}
