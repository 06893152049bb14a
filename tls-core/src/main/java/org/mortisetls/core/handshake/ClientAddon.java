package org.mortisetls.core.handshake;

/** A feature from another Mortise module that a client config opts in to. Not for implementing. */
public interface ClientAddon {}
