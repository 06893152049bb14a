package org.mortisetls.core.internal.schedule;

/** What a traffic secret protects. */
public enum Epoch {
  EARLY_DATA,
  HANDSHAKE,
  APPLICATION
}
