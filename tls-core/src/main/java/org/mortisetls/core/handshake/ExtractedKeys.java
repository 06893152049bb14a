package org.mortisetls.core.handshake;

/**
 * The record keys of a connection that was handed over, as to kernel TLS.
 *
 * @param sending the keys for what this side sends
 * @param receiving the keys for what the peer sends
 */
public record ExtractedKeys(RecordKeys sending, RecordKeys receiving) {}
