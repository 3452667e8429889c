package io.ferrule.itests.swap;

import io.ferrule.itests.RawModbus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes a value to two registers that was never written before, and notes each outcome. */
final class UniqueWrites implements LoadRequest {
  private final int unit;
  private final int address;
  private final IntUnaryOperator bits;
  private final Supplier<Stream<Integer>> taken;
  private final AtomicInteger serial = new AtomicInteger();
  private final Map<Integer, Answer> sent = new ConcurrentHashMap<>();
  private final Set<Integer> audited = new HashSet<>();

  /**
   * @param bits the 32 bits of the write with a serial number
   * @param taken the 32 bits of each write that the device says it has taken
   */
  UniqueWrites(int unit, int address, IntUnaryOperator bits, Supplier<Stream<Integer>> taken) {
    this.unit = unit;
    this.address = address;
    this.bits = bits;
    this.taken = taken;
  }

  @Override
  public Answer send(RawModbus master) {
    int value = bits.applyAsInt(serial.incrementAndGet());
    sent.put(value, new Answer(Verdict.FAILED, "no whole reply"));
    String reply =
        master
            .tryExchange(unit, "10 %04X 0002 04 %08X".formatted(address, value))
            .orElse("silence");
    Answer answer =
        reply.startsWith("10")
            ? Answer.GOOD
            : new Answer(reply.startsWith("90") ? Verdict.REFUSED : Verdict.FAILED, reply);
    sent.put(value, answer);
    return answer;
  }

  /**
   * The violations since the last {@link #forget}, going by the device's own record of writes.
   *
   * @param certain whether an exception must mean that nothing was written
   */
  List<String> audit(boolean certain) {
    Map<Integer, Integer> arrivals = new HashMap<>();
    taken.get().forEach(value -> arrivals.merge(value, 1, Integer::sum));
    List<String> faults = new ArrayList<>();
    arrivals.forEach(
        (value, times) -> {
          if (times > 1 || !sent.containsKey(value)) {
            faults.add("%s: %08X arrived %d times".formatted(this, value, times));
          }
        });
    sent.forEach(
        (value, answer) -> {
          boolean arrived = arrivals.containsKey(value);
          boolean denied = certain && answer.verdict() == Verdict.REFUSED;
          if (!audited.contains(value) && (arrived ? denied : answer.equals(Answer.GOOD))) {
            faults.add("%s: %08X got %s, arrived: %b".formatted(this, value, answer, arrived));
          }
        });
    return faults;
  }

  /** From here on, the earlier writes are checked only for arriving again. */
  void forget() {
    audited.addAll(sent.keySet());
  }

  @Override
  public String toString() {
    return "unit " + unit + " write " + address;
  }
}
