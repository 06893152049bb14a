package org.mortisetls.jsse;

/**
 * The ways in which Mortise may differ from SunJSSE on key and trust managers. {@link
 * DifferentialTest} fails on any other, and holds the table in the manual to this list.
 */
enum Difference {
  ALGORITHMS(
      "Algorithms",
      "Mortise has [no obsolete ones](protocol.md), and no DTLS. It passes over other protocols and"
          + " suites in a list, and the handshake fails with their names if none is left",
      "Obsolete algorithms have known attacks"),
  RENEGOTIATION(
      "Renegotiation",
      "There is none. Under TLS 1.2, a second `beginHandshake` throws, and a second"
          + " `startHandshake` does nothing. Under TLS 1.3 both update the keys. Both throw if a"
          + " client certificate has since become needed, or if one direction is closed",
      "Renegotiation has known attacks, and TLS 1.3 has dropped it"),
  FINISHED_ONCE(
      "`FINISHED`",
      "An engine reports it once for each handshake, and not again for a ticket or for the peer's"
          + " key update",
      "Callers take it for the end of a handshake, and would run their completion code again"),
  INCOMPLETE_HANDSHAKE(
      "An incomplete handshake",
      "Closing one direction ends both, and the peer gets an `SSLHandshakeException`. A server's"
          + " `getSession` shows no session until the peer has finished too. A client that cannot begin sends no alert",
      "Such a handshake can carry no data on either provider, and until the peer's Finished nothing proves that its messages were not altered or replayed"),
  TRUNCATED_RECORD(
      "An end of stream inside a record",
      "A read throws, where SunJSSE's returns -1",
      "Part of the data is known to be lost, and -1 would pass the rest off as complete"),
  SESSION_END(
      "The end of a session",
      "A second `init`, a server's `invalidate` and a fatal alert also end the tickets that were"
          + " issued before. So does the expiry of the peer's certificate or stapled response."
          + " A session resumes only under the SNI name and the checks that it was made with",
      "Otherwise a peer could resume its way past a removed CA, a logout or a check. The cost is one full handshake"),
  SESSION_IDS(
      "Session ids",
      "They are local to the process, so the two ends report different ones. A resumed connection"
          + " always keeps its session's id and the values that you stored in it",
      "With tickets and under TLS 1.3 no id on the wire names the session, and one that a client chose must not select another's values");

  final String subject;
  final String description;
  final String reason;

  Difference(String subject, String description, String reason) {
    this.subject = subject;
    this.description = description;
    this.reason = reason;
  }
}
