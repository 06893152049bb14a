package org.mortisetls.jsse.internal;

/** One handshake, as the callbacks that are made for it see it. */
record Attempt(
    Caller caller, Parameters parameters, MortiseSession session, SessionTickets tickets) {}
