package org.mortisetls.core.internal.handshake;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mortisetls.api.ProtocolVersion;
import org.mortisetls.api.error.Alert;
import org.mortisetls.core.handshake.EarlyDataStatus;
import org.mortisetls.core.internal.record.RecordLayer;
import org.mortisetls.core.internal.schedule.TrafficSecret;
import org.mortisetls.core.internal.spi.Message;

/** What carries the handshake: TLS records, or QUIC. */
public interface Transport {
  /** Applies the limits of a config. */
  void configure(Settings settings);

  /** Learns the version, as soon as only one is possible. */
  void selectVersion(ProtocolVersion version);

  void send(Message message);

  void readWith(TrafficSecret secret);

  void writeWith(TrafficSecret secret);

  /** Ends the connection after a failure, with an alert if there is one to send. */
  void abort(@Nullable Alert alert);

  /** Returns the record layer, which QUIC does not have. */
  Optional<RecordLayer> records();

  /** Returns QUIC's part in the handshake, which records do not have. */
  Optional<QuicParameters> quic();

  FloodGuard floods();

  EarlyDataStatus earlyDataStatus();

  /** Records what became of 0-RTT data, for the application to see. */
  void reportEarlyData(EarlyDataStatus status);

  /** Lets a server read up to {@code maxBytes} of 0-RTT data. */
  void acceptEarlyData(long maxBytes);

  /** Returns how much application data the records have delivered, apart from 0-RTT data. */
  long bytesReceived();
}
