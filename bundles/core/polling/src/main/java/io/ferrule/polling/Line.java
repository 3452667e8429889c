package io.ferrule.polling;

import io.ferrule.api.port.Channel;
import java.time.Duration;
import org.osgi.annotation.versioning.ProviderType;

/** A half-duplex line, for as long as one job lasts. */
@ProviderType
public interface Line {

  /** The channel to read from. Frames are sent through {@link #send}. */
  Channel channel();

  long now();

  /** Sends after the dialect's gap, and waits for the device's timeout. */
  void send(byte[] frame);

  /**
   * Sends once the line has been idle for {@code gap}, then waits. Bytes that came before the frame
   * left are leftovers. The timeout runs from the end of sending to the start of the reply; a reply
   * that has begun gets the time that it needs. If the line never falls idle, the frame is not sent
   * and the exchange times out.
   */
  void send(byte[] frame, Duration gap, Duration timeout);

  /**
   * Runs {@code then} once the line has been idle for the dialect's gap, so that what it sends
   * leaves at once. Leftovers are still in the channel. If the line never falls idle, the exchange
   * times out.
   */
  void whenIdle(Runnable then);

  /** Restarts the timeout from now, without sending. */
  void listen(Duration timeout);

  /** Drops and counts bytes that are not a valid frame. */
  void damaged(int count, String why);

  /** A message for {@link Job#noReply}: the port, whether anything came back, and what to check. */
  String silence();
}
