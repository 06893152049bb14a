package org.mortisetls.fuzz;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Makes the {@link Outline} of a seed by guessing where its lengths are. A wrong guess changes what
 * mutations do, but never what the outline stands for.
 */
final class Outliner {
  /** Items in a row, each with {@code header} bytes in front of a length of {@code width}. */
  private record Shape(int header, int width) {}

  private record Item(int start, int prefix, int width, int contents, int end) {}

  private static final Shape DER = new Shape(1, Outline.DER);
  private static final Shape MESSAGES = new Shape(1, 3);
  private static final Shape RECORDS = new Shape(3, 2);
  private static final Shape EXTENSIONS = new Shape(2, 2);
  private static final List<Shape> WHOLE =
      List.of(RECORDS, new Shape(0, 3), new Shape(0, 2), EXTENSIONS, new Shape(0, 1), DER);
  private static final List<Shape> TAIL = List.of(new Shape(0, 3), new Shape(0, 2));

  private final byte[] bytes;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private Outliner(byte[] bytes) {
    this.bytes = bytes;
  }

  static byte[] outline(byte[] bytes) {
    Outliner outliner = new Outliner(bytes);
    outliner.region(0, bytes.length);
    return outliner.out.toByteArray();
  }

  private void region(int from, int to) {
    List<Item> items = guess(from, to);
    if (items.isEmpty()) {
      literal(from, to);
      return;
    }
    region(from, items.get(0).start);
    for (Item item : items) {
      literal(item.start, item.prefix);
      out.write(Outline.OPEN + item.width);
      region(item.contents, item.end);
      out.write(Outline.CLOSE);
    }
    literal(items.get(items.size() - 1).end, to);
  }

  private List<Item> guess(int from, int to) {
    for (Shape shape : WHOLE) {
      List<Item> items = row(shape, from, to);
      if (reaches(items, to)) {
        return items;
      }
    }
    // In a protected record, a content type and a tag follow the messages.
    List<Item> messages = row(MESSAGES, from, to);
    if (!messages.isEmpty() && bytes[from] != 0) {
      return messages;
    }
    for (int start = from + 1; start < to; start++) {
      for (Shape shape : TAIL) {
        List<Item> items = row(shape, start, to);
        if (reaches(items, to)) {
          return items;
        }
      }
    }
    return List.of();
  }

  private static boolean reaches(List<Item> items, int to) {
    return !items.isEmpty() && items.get(items.size() - 1).end == to;
  }

  private List<Item> row(Shape shape, int from, int to) {
    List<Item> items = new ArrayList<>();
    for (Optional<Item> item = item(shape, from, to);
        item.isPresent();
        item = item(shape, item.get().end, to)) {
      items.add(item.get());
    }
    return items;
  }

  private Optional<Item> item(Shape shape, int start, int to) {
    int prefix = start + shape.header;
    if (prefix >= to) {
      return Optional.empty();
    }
    boolean longDer = shape.width == Outline.DER && bytes[prefix] < 0;
    int digits = longDer ? prefix + 1 : prefix;
    int contents = digits + (longDer ? bytes[prefix] & 3 : Math.max(1, shape.width));
    int length = 0;
    for (int i = digits; i < Math.min(contents, to); i++) {
      length = (length << 8) | (bytes[i] & 0xff);
    }
    // A run of zeros would pass for any number of empty items.
    if (length == 0
        && start > 0
        && bytes[start - 1] == 0
        && bytes[start] == 0
        && bytes[prefix - 1] == 0) {
      return Optional.empty();
    }
    byte[] expected = Outline.prefix(shape.width, length);
    return contents + length <= to
            && Arrays.equals(expected, 0, expected.length, bytes, prefix, contents)
        ? Optional.of(new Item(start, prefix, shape.width, contents, contents + length))
        : Optional.empty();
  }

  private void literal(int from, int to) {
    for (int i = from; i < to; i++) {
      int value = bytes[i] & 0xff;
      if (value >= Outline.OPEN && value <= Outline.LITERAL) {
        out.write(Outline.LITERAL);
      }
      out.write(value);
    }
  }
}
