package org.mortisetls.bench;

/** What a turn measures. Times and bytes are for one operation. */
enum Metric {
  /** Operations a second. */
  RATE,
  /** The share of the turn for which the collector stopped the JVM. */
  PAUSED,
  /** Bytes allocated on the Java heap. */
  ALLOCATED,
  CLIENT_MICROS,
  SERVER_MICROS,
  CLIENT_SENT,
  SERVER_SENT,
  /** The time of something that happens once. */
  MILLIS,
  /** A new JVM's rate, divided by that of a warm one. */
  SHARE_OF_FINAL,
  CLIENT_HEAP,
  SERVER_HEAP,
  /** The mean of the two ends. */
  OFF_HEAP
}
