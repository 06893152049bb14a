package org.mortisetls.ech.dns;

import java.util.LinkedHashMap;
import java.util.Map;

/** Makes maps that forget the entry which was used longest ago. */
final class Recent {
  static final int CAPACITY = 1024;

  private Recent() {}

  static <K, V> Map<K, V> map() {
    return new LinkedHashMap<>(16, 0.75f, true) {
      private static final long serialVersionUID = 1L;

      @Override
      protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > CAPACITY;
      }
    };
  }
}
