package io.ferrule.api.port;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The right to use a port. When the lease ends, the port stays open and unread bytes are kept for
 * the next holder.
 */
@ProviderType
public interface Lease extends Loop, AutoCloseable {

  /** The maximum size of a note for the next holder, in bytes. */
  int MAX_NOTE = 64 * 1024;

  /**
   * Starts calling the receiver; call it from any thread. Channels that are already open are
   * announced first. On an exclusive lease, any bytes waiting in them are announced next.
   */
  void start(Receiver receiver);

  /** Why there is no channel, as a message for a technician; empty while the port is usable. */
  Optional<String> trouble();

  /**
   * During a turn: why nothing may be written, or empty. On a listening port, the turn may be with
   * a peer that has not answered yet and so may be anyone. Send it a read.
   */
  default Optional<String> unknownPeer() {
    return Optional.empty();
  }

  /**
   * {@link Ports#endpoint} of its port. It changes only while no channel is open, or between turns
   * when another modem takes the line.
   */
  default Optional<String> endpoint() {
    return Optional.empty();
  }

  /**
   * Requests a turn on the line of a shared lease; call it on the loop. Urgent requests go first,
   * at most four in a row. Requests of the same urgency are served in order. Asking again while
   * waiting keeps the place in the queue; asking urgently then adds a turn ahead of it. The turn is
   * announced by {@link Receiver#turn}, never within this call, and only while a channel is open.
   */
  void requestTurn(boolean urgent);

  /**
   * Ends the turn and frees the line; call it on the loop. Closing the channel or the lease also
   * ends the turn.
   *
   * @param quiet how long the line stays unused, so that a late reply does not collide with the
   *     next request; this applies even if the lease is closed meanwhile
   */
  void endTurn(Duration quiet);

  /**
   * Changes a serial line's baud rate or format until this turn ends; call it on the loop. An empty
   * argument keeps the port's own setting, and so does every other turn. The channel's label and
   * character time change at once. If the adapter refuses the setting, nothing is sent, and the
   * port's status says so.
   *
   * @return false, with nothing changed, if this lease does not have the turn or the port is TCP
   * @throws IllegalArgumentException if the baud rate is not above 0
   */
  boolean tune(OptionalInt baud, Optional<Format> format);

  /**
   * Stores protocol state with the port for its next holder, such as the same driver after an
   * update. It replaces any earlier note.
   */
  void leaveNote(byte[] note);

  /**
   * Removes and returns the note that an earlier holder left. A note's first bytes should identify
   * the protocol that wrote it.
   */
  Optional<byte[]> takeNote();

  /**
   * Stores state that all the holders of a shared line need, such as which replies may still come;
   * call it on the loop. It replaces the earlier shared note, outlives the lease, and is separate
   * from the note of {@link #leaveNote}. Its first bytes should identify the protocol.
   *
   * @throws IllegalArgumentException if it is longer than {@link #MAX_NOTE}
   */
  void shareNote(byte[] note);

  /** A copy of the port's shared note, empty if there is none; call it on the loop. */
  byte[] sharedNote();

  /**
   * Ends the lease; call it from any thread. Once this returns, none of the holder's callbacks is
   * running or will run.
   */
  @Override
  void close();
}
