package org.mortisetls.core.internal.handshake;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.error.Alert;
import org.mortisetls.core.internal.record.RecordLayer;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.wire.Message;
import org.mortisetls.core.quic.QuicOptions;

/** What carries the handshake: TLS records, or QUIC. */
public interface Channel {
  void send(Message message);

  void readWith(TrafficSecret secret);

  void writeWith(TrafficSecret secret);

  /** Ends the connection after a failure, with an alert if there is one to send. */
  void abort(@Nullable Alert alert);

  /** Returns the record layer, which QUIC does not have. */
  Optional<RecordLayer> records();

  Optional<QuicOptions> quic();
}
