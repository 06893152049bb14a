package org.mortisetls.core.internal.spi;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mortisetls.api.error.Malformation;
import org.mortisetls.api.error.TlsException;

class ExtensionsTest {
  /** Holds the builder and the parser to an ordered map, which is what they stand for. */
  @Test
  void aBlockBehavesAsAnOrderedMap() throws TlsException {
    Random random = new Random(8446);
    int[] types = {0, 1, 41, 0x7fff, 0x8000, 0xfe0d, 0xffff};
    for (int round = 0; round < 500; round++) {
      Map<Integer, byte[]> expected = new LinkedHashMap<>();
      Extensions.Builder builder = new Extensions.Builder();
      for (int step = random.nextInt(12); step > 0; step--) {
        int type = types[random.nextInt(types.length)];
        byte[] body = new byte[random.nextInt(300)];
        random.nextBytes(body);
        if (random.nextInt(4) == 0) {
          expected.remove(type);
          builder.remove(type);
        } else {
          expected.put(type, body);
          builder.put(type, body);
        }
      }
      Extensions built = builder.build();
      byte[] wire = WireWriter.encode(built::write);
      Extensions read = new WireReader(wire, "a block").whole(Extensions::read);

      assertEquals(wire.length, built.wireLength());
      List<Integer> order = List.copyOf(expected.keySet());
      assertEquals(order, read.types());
      for (int type : types) {
        assertArrayEquals(expected.get(type), read.body(type).orElse(null));
        assertTrue(read.agreesWith(built, type));
        assertEquals(!expected.containsKey(type), read.agreesWith(Extensions.NONE, type));
        assertEquals(!order.isEmpty() && order.get(order.size() - 1) == type, read.endsWith(type));
      }
    }
  }

  @Test
  void aRepeatIsFoundAmongThousands() {
    byte[] wire =
        WireWriter.encode(
            out ->
                out.vector16(
                    block -> {
                      for (int type = 16_000; type > 0; type--) {
                        block.u16(type).u16(0);
                      }
                      block.u16(15_999).u16(0);
                    }));

    TlsException refusal =
        assertThrows(TlsException.class, () -> Extensions.read(new WireReader(wire, "a block")));
    assertEquals(Malformation.DUPLICATE_EXTENSION, refusal.reason());
    assertTrue(refusal.getMessage().contains("15999"), refusal.getMessage());
  }
}
