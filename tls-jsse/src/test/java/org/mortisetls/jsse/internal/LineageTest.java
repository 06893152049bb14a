package org.mortisetls.jsse.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LineageTest {
  private final Lineage lineage =
      new Lineage(Peer.of("server.test", 443), System.currentTimeMillis());

  @Test
  void anEarlierFailureDoesNotMakeALaterOneEndItsAncestors() {
    lineage.end(lineage.first.child());
    SessionState second = lineage.first.child().child();
    SessionState third = second.child();
    SessionState fourth = third.child();
    lineage.end(third);
    assertEquals(
        List.of(false, false, true, true),
        Stream.of(lineage.first, second, third, fourth).map(SessionState::hasEnded).toList());
  }

  @Test
  void noNumberOfFailuresBringsADescendantBack() {
    List<SessionState> descendants = new ArrayList<>();
    SessionState healthy = lineage.first;
    for (int i = 0; i < 50; i++) {
      healthy = healthy.child();
      SessionState failing = healthy.child();
      descendants.add(failing.child());
      lineage.end(failing);
    }
    assertTrue(descendants.stream().allMatch(SessionState::hasEnded));
    assertFalse(healthy.hasEnded());
  }

  /** A resumption brings a stateless session back as an object that the logout does not reach. */
  @Test
  void aResumptionThatRacesALogoutDoesNotUndoIt() {
    SessionCache cache = new SessionCache();
    lineage.hasStatelessTickets = true;
    byte[] id = cache.idOf(lineage.first);
    MortiseSession racing = new MortiseSession(cache, lineage.peer);
    racing.state().id = id;
    assertTrue(cache.recall(id, racing.state().lineage).isPresent());
    cache.invalidate(lineage.first);
    cache.add(racing);
    assertEquals(Optional.empty(), cache.recall(id, null));
  }
}
