package org.mortisetls.core.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;

/** Collects what the current thread logs under one class's name, until it is closed. */
public final class Warnings implements AutoCloseable {
  private final Logger log;
  private final List<String> messages = new ArrayList<>();

  public Warnings(Class<?> source) {
    Thread own = Thread.currentThread();
    log = Logger.getLogger(source.getName());
    log.setFilter(
        entry -> !Thread.currentThread().equals(own) || !messages.add(entry.getMessage()));
  }

  /** Returns the messages, a line for each. */
  public String text() {
    return String.join("\n", messages);
  }

  @Override
  public void close() {
    log.setFilter(null);
  }
}
