package org.mortisetls.load;

/** What the server's process holds, with its heap in bytes after a full collection. */
record Usage(long heap, int threads, int descriptors) {
  @Override
  public String toString() {
    return "heap %,d KiB, %,d threads, %,d descriptors".formatted(heap >> 10, threads, descriptors);
  }
}
