package org.mortisetls.api.error;

/** A configuration that is unsafe, contradictory or incomplete. The message names the remedy. */
public final class ConfigException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates the error. */
  public ConfigException(String message) {
    super(message);
  }

  /** Creates an error that another one caused. */
  public ConfigException(String message, Throwable cause) {
    super(message, cause);
  }
}
