package org.mortisetls.jsse;

/**
 * The ways in which Mortise may differ from SunJSSE on key and trust managers. {@link
 * DifferentialTest} fails on any other, and holds the table in the manual to this list.
 */
enum Difference {
  ALGORITHMS(
      "Mortise has [no obsolete algorithms](protocol.md) and no DTLS. If a list names nothing else, the handshake fails and says so.",
      "They have known attacks."),
  RENEGOTIATION(
      "There is no renegotiation, and a call that needs it throws. A second `startHandshake` that would only resume the TLS 1.2 session, with no new check, logs a warning.",
      "It has known attacks."),
  FINISHED_ONCE(
      "An engine does not report `FINISHED` again for a ticket or the peer's key update.",
      "Callers would take it for another handshake."),
  EARLY_CLOSE(
      "`closeInbound` before the handshake ends closes both directions.",
      "SunJSSE asks for empty wraps without end, or sends the data in the clear."),
  UNPROVEN_PEER(
      "A handshake that the peer cancels fails with an exception. Until a handshake completes, a socket has only an invalid placeholder session, and a server shows neither the client's certificate nor the session that it resumes.",
      "With two alerts in the clear, or a replayed hello, anyone could pass for a trusted peer."),
  TRUNCATED_RECORD(
      "A read throws if the stream ends inside a record.",
      "Anyone on the path could cut the data short unnoticed."),
  SESSION_END(
      "Tickets end with a second `init` or a shorter timeout, and when the peer's certificate or staple expires. `invalidate` ends all tickets that stem from the same full handshake. They do not resume under another name or new constraints, so a server with constraints resumes only what it has cached.",
      "A peer could resume past a removed CA, an expiry, a logout or a check."),
  SESSION_IDS(
      "Under TLS 1.2 the two ends report different session ids.",
      "Ids are local to the process, as they are on SunJSSE under TLS 1.3.");

  final String description;
  final String reason;

  Difference(String description, String reason) {
    this.description = description;
    this.reason = reason;
  }
}
