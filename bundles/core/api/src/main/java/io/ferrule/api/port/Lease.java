package io.ferrule.api.port;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.annotation.versioning.ProviderType;

/** The use of a port. Ending it leaves the port open, and unread bytes for the next holder. */
@ProviderType
public interface Lease extends Loop, AutoCloseable {

  /** The most bytes in a note for the next holder. */
  int MAX_NOTE = 64 * 1024;

  /**
   * Starts the calls, from any thread. Channels that are open already are announced first, and on
   * an exclusive lease any bytes that wait in them follow.
   */
  void start(Receiver receiver);

  /** Why there is no channel, in words for a technician; empty while the port is usable. */
  Optional<String> trouble();

  /**
   * Asks for the line of a shared lease; call it on the loop. Urgent requests go first, four in a
   * row at most, and each class is served in order. Asking again while waiting keeps the place;
   * asking urgently then adds a turn ahead of it. The turn comes through {@link Receiver#turn},
   * never within this call, and only with an open channel.
   */
  void requestTurn(boolean urgent);

  /**
   * Gives the line back; call it on the loop. Closing the channel or the lease does so too.
   *
   * @param quiet how long nobody gets the line, so that a late reply meets no request; this holds
   *     even if the lease is closed meanwhile
   */
  void endTurn(Duration quiet);

  /**
   * Gives a serial line another baud rate or format until this turn ends; call it on the loop. What
   * is left empty, and every other turn, has the port's own. The channel's label and character time
   * follow at once. If the adapter refuses, nothing is sent, and the port's status says so.
   *
   * @return false, with nothing changed, without the turn or on a TCP port
   * @throws IllegalArgumentException if the baud rate is not above 0
   */
  boolean tune(OptionalInt baud, Optional<Format> format);

  /** Leaves protocol state with the port, for whoever holds it next. It replaces any other note. */
  void leaveNote(byte[] note);

  /** Takes the note that an earlier holder left. Its first bytes should say whose it is. */
  Optional<byte[]> takeNote();

  /** Ends the lease, from any thread. Once this returns, no call of the holder runs or will run. */
  @Override
  void close();
}
