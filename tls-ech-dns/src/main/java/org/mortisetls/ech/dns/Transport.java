package org.mortisetls.ech.dns;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.xbill.DNS.Message;

/** Carries queries to a DNS server. Its {@code toString} names that server, for errors. */
interface Transport {
  /**
   * Look-ups have threads of their own, as the common pool may be full of tasks that wait for them.
   * No thread waits for an answer, and an idle one ends after a minute.
   */
  Executor THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "mortise-dns");
            thread.setDaemon(true);
            return thread;
          });

  /** Sends a query. It is called on one of {@link #THREADS}, so it may read a file. */
  CompletionStage<Message> send(Message query, Duration timeout);
}
