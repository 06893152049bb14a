package org.mortisetls.authkem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.testing.Link;

/** A trace knows AuthKEM's messages, extensions and schemes by name. */
class AuthKemTraceTest {
  @ParameterizedTest
  @EnumSource
  void nothingIsShownAsANumber(Flow flow) throws TlsException {
    List<String> client = new ArrayList<>();
    List<String> server = new ArrayList<>();
    flow.assertRuns(
        Link.of(
            flow.client().grease(false).trace(client::add),
            flow.server().grease(false).trace(server::add)));
    assertEquals(messages(client, ">>>"), messages(server, "<<<"));
    assertEquals(messages(server, ">>>"), messages(client, "<<<"));
    assertEquals(!flow.abbreviated, messages(client, ">>>").contains("KEMEncapsulation"));
    assertEquals(flow.mutual, messages(server, ">>>").contains("KEMEncapsulation"));
    for (List<String> trace : List.of(client, server)) {
      String text = String.join("\n", trace);
      assertEquals(flow.abbreviated, text.contains("stored_auth_key"), text);
      assertFalse(
          text.contains("0x") || text.contains("malformed") || text.contains("cannot use"), text);
    }
  }

  private static List<String> messages(List<String> trace, String direction) {
    return trace.stream()
        .filter(line -> line.contains(direction) && line.endsWith(" bytes"))
        .map(line -> line.replaceAll(".*" + direction + " |,.*", ""))
        .toList();
  }
}
