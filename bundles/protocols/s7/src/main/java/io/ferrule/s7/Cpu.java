package io.ferrule.s7;

import io.ferrule.api.port.Loop;
import java.util.List;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The memory behind a station. It is called on the port's loop, with well-formed items only, and
 * calls {@code done} once, at any time and on any thread. Until then polls are answered with E5.
 */
@ConsumerType
public interface Cpu {
  /** The largest PDU that it takes or sends. */
  int pduSize();

  /** Gives each item's data or failure. */
  void read(List<Item> items, Loop loop, Consumer<List<ItemData>> done);

  /**
   * Writes each item's bytes, which have the item's length, and gives each item's return code.
   *
   * @param origin the requesting master, for the log
   * @return withdraws the write if that is still possible; it is run when the result is no longer
   *     wanted
   */
  Runnable write(
      List<Item> items, List<Bytes> data, String origin, Loop loop, Consumer<List<Integer>> done);

  /** What {@link #write} may return if others can write the same memory. Running it withdraws. */
  @ConsumerType
  interface SharedWrite extends Runnable {
    /** Whether its memory has been written since. The same job again is then no repeat. */
    boolean overtaken();
  }
}
