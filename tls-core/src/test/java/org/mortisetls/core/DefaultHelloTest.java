package org.mortisetls.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mortisetls.core.testing.Peers.client;
import static org.mortisetls.core.testing.Peers.server;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.TlsException;
import org.mortisetls.core.internal.spi.ExtensionType;
import org.mortisetls.core.internal.spi.Extensions;
import org.mortisetls.core.internal.spi.WireReader;
import org.mortisetls.core.testing.Link;

/** A feature that is off adds nothing to the hello. The lists are those of release 0.1.0. */
class DefaultHelloTest {
  @Test
  void theExtensionsAndGroupsAreAsReleased() throws TlsException {
    Extensions extensions =
        Link.of(client().grease(false), server()).connect().firstHello().extensions();
    assertEquals(
        List.of(0, 5, 10, 11, 13, 18, 23, 28, 35, 43, 45, 51, 65281),
        IntStream.rangeClosed(0, 0xffff).filter(extensions::has).boxed().toList());
    assertEquals(
        "000e11ec001d00170018001911eb11ed",
        HexFormat.of()
            .formatHex(extensions.require(ExtensionType.SUPPORTED_GROUPS, WireReader::rest)));
  }
}
