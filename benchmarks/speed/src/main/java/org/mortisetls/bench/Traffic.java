package org.mortisetls.bench;

import java.util.Optional;

/** The records that are compared. */
enum Traffic implements Case {
  LARGE_HEAP(Traffic.LARGE, false),
  LARGE_DIRECT(Traffic.LARGE, true),
  SMALL_HEAP(Traffic.SMALL, false),
  SMALL_DIRECT(Traffic.SMALL, true);

  /** The most that every stack puts in one record: SunJSSE keeps 17 bytes for padding and type. */
  static final int LARGE = 16_367;

  static final int SMALL = 100;

  final int size;
  final boolean direct;

  Traffic(int size, boolean direct) {
    this.size = size;
    this.direct = direct;
  }

  @Override
  public String title() {
    return (size == LARGE ? "16 KiB" : "100 B") + " records, " + (direct ? "direct" : "heap");
  }

  @Override
  public Work prepare(Stack stack, Pki pki) throws Exception {
    return stack.isFloor()
        ? new Floor.OfRecord(stack.provider(), this)
        : new Records(new Network(stack, Kind.FULL, pki), this);
  }

  @Override
  public Optional<Kind> handshake() {
    return Optional.of(Kind.FULL);
  }

  String unit() {
    return size == LARGE ? "MB/s" : "1000/s";
  }

  /** Returns what turns records a second into the {@link #unit}. */
  double scale() {
    return size == LARGE ? LARGE / 1e6 : 1e-3;
  }
}
