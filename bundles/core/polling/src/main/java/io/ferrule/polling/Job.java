package io.ferrule.polling;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.WriteResult;
import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One request to a device. The link ends it, on the loop and in bounded time; whatever comes after
 * the first ending is ignored.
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

    /** The whole reply: a sample for each point, and for any other of the device that it held. */
    void answered(List<Sample> samples);

    /**
     * The device rejects something in the group. It is split, and stays split, until only the
     * points to blame are at fault.
     */
    void refused(String why);

    /** The device answers but gives no values just now. The group's points are at fault. */
    void failed(String why);

    /** The device asks to be asked again. That uses a retry; with none left, it has failed. */
    void busy(String why);

    /**
     * Nothing was sent, since a late reply could still be taken for this one's. The device's reads
     * rest so long, while its writes and other devices have the line.
     */
    void postpone(Duration time);

    /**
     * The device answered, and the link has learnt from it to ask in another way: the reads are
     * planned anew. It counts as a failure if it goes on.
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

    /** True after the deadline. A link that does not send at once asks before it does. */
    boolean expired();

    /** Ends it with what the device said, or with why it was not sent. */
    void done(WriteResult result);
  }
}
