package org.mortisetls.load;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import org.mortisetls.cli.Mortise;

/** The {@code mortise} command, which also prints its {@link Usage} for each byte of input. */
public final class Probe {
  private Probe() {}

  /** Takes the command's arguments. */
  public static void main(String[] arguments) {
    new Thread(Probe::answer, "probe").start();
    Mortise.main(arguments);
  }

  private static void answer() {
    var system = ManagementFactory.getPlatformMXBean(UnixOperatingSystemMXBean.class);
    try {
      while (System.in.read() >= 0) {
        ManagementFactory.getMemoryMXBean().gc();
        // As the collector left it: by now threads have claimed allocation buffers again.
        long heap =
            ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
        System.out.println(
            "usage "
                + heap
                + " "
                + ManagementFactory.getThreadMXBean().getThreadCount()
                + " "
                + system.getOpenFileDescriptorCount());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      System.exit(0); // The server must not outlive the run that started it.
    }
  }
}
