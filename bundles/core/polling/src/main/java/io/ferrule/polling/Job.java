package io.ferrule.polling;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.WriteResult;
import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One request to a device. The link must end it, on the loop and in bounded time. Only the first
 * call that ends it counts.
 *
 * @param <A> the driver's address
 */
@ProviderType
public sealed interface Job<A> {

  boolean ended();

  /** Nothing usable came back. A read may be tried again; a write's outcome is unknown. */
  void noReply(String why);

  /**
   * Reads one group of points.
   *
   * @param <A> the driver's address
   */
  @ProviderType
  non-sealed interface Read<A> extends Job<A> {

    List<FieldPoint<A>> points();

    /**
     * Ends it with a sample for each point, and for any other point of the device that the reply
     * held.
     */
    void answered(List<Sample> samples);

    /**
     * The device rejects something in the group. The group is split, and stays split, until only
     * the rejected points are marked as faulty.
     */
    void refused(String why);

    /** The device answers but gives no values for now. The group's points are marked as faulty. */
    void failed(String why);

    /**
     * The device is busy. The read is repeated, which uses a retry; with none left, it has failed.
     */
    void busy(String why);

    /**
     * Nothing was sent, because a late reply could still be mistaken for this one's. The device's
     * reads pause for the given time, while its writes and other devices use the line.
     */
    void postpone(Duration time);

    /**
     * The reply showed that the link must ask in another way, so the reads are planned again. After
     * too many such replies in a row, the read fails.
     */
    void again();
  }

  /**
   * Writes one group of commands, at most once.
   *
   * @param <A> the driver's address
   */
  @ProviderType
  non-sealed interface Write<A> extends Job<A> {

    List<Command<A>> commands();

    /**
     * True after the deadline. A link that does not send at once must check this before it sends.
     */
    boolean expired();

    /** Ends it with what the device said, or with why it was not sent. */
    void done(WriteResult result);
  }
}
