package org.mortisetls.api.error;

/** Whose fault a failure is. It will gain no constants. */
public enum Fault {
  /** The peer sent bytes that do not parse. */
  MALFORMED,
  /** The peer broke a rule of the protocol. */
  MISBEHAVING,
  /** The peer is well-behaved, but the two sides have nothing acceptable in common. */
  INCOMPATIBLE,
  /** The peer's certificate or key is not trusted. */
  CERTIFICATE,
  /** The peer or the transport ended the connection. */
  ABORTED,
  /** This side failed: its provider, one of its callbacks, or its configuration. */
  LOCAL
}
