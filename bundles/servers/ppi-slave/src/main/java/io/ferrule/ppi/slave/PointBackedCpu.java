package io.ferrule.ppi.slave;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.port.Loop;
import io.ferrule.mapping.BadInput;
import io.ferrule.ppi.slave.StationMemoryMap.ItemCoverage;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Codes;
import io.ferrule.s7.Cpu;
import io.ferrule.s7.Item;
import io.ferrule.s7.ItemData;
import io.ferrule.s7.Job;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A CPU whose memory is the gateway's points. All the items of a read are from one instant. */
final class PointBackedCpu implements Cpu {
  private final String name;
  private final PpiSlavePlan plan;
  private final Points points;

  PointBackedCpu(String name, PpiSlavePlan plan, Points points) {
    this.name = name;
    this.plan = plan;
    this.points = points;
  }

  @Override
  public int pduSize() {
    return Job.USUAL_PDU;
  }

  @Override
  public void read(List<Item> items, Loop loop, Consumer<List<ItemData>> done) {
    List<ItemCoverage> coverages = items.stream().map(plan.memoryMap()::coverage).toList();
    List<String> names =
        coverages.stream()
            .filter(coverage -> checkRead(coverage) == Codes.OK)
            .flatMap(coverage -> coverage.variables().stream())
            .map(variable -> variable.row().point())
            .toList();
    Consumer<List<Reading>> answer = readings -> done.accept(answer(items, coverages, readings));
    points
        .refresh(names, plan.deadline())
        .ifPresentOrElse(
            later -> later.thenAccept(readings -> loop.execute(() -> answer.accept(readings))),
            () -> answer.accept(points.read(names)));
  }

  @Override
  public Runnable write(
      List<Item> items, List<Bytes> data, String origin, Loop loop, Consumer<List<Integer>> done) {
    List<Write> writes = new ArrayList<>();
    List<Integer> checks = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      checks.add(addWrites(items.get(i), data.get(i), writes));
    }
    if (writes.isEmpty()) {
      done.accept(checks);
      return () -> {};
    }
    PendingWrite pending = points.write(writes, name + ": " + origin, plan.writeDeadline());
    pending
        .result()
        .thenAccept(
            result ->
                done.accept(
                    checks.stream()
                        .map(check -> check == Codes.OK ? code(result) : check)
                        .toList()));
    return new SharedWrite() {
      @Override
      public void run() {
        if (!pending.deferred()) {
          pending.withdraw();
        }
      }

      @Override
      public boolean overtaken() {
        return pending.overtaken();
      }
    };
  }

  private int checkRead(ItemCoverage coverage) {
    if (coverage.gaps() && plan.unmapped() == PpiSlavePlan.UnmappedPolicy.EXCEPTION) {
      return Codes.OUT_OF_RANGE;
    }
    return coverage.variables().stream().allMatch(variable -> variable.row().access().readable())
        ? Codes.OK
        : Codes.NOT_ALLOWED;
  }

  private List<ItemData> answer(
      List<Item> items, List<ItemCoverage> coverages, List<Reading> readings) {
    Iterator<Reading> next = readings.iterator();
    List<ItemData> data = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      int check = checkRead(coverages.get(i));
      data.add(
          check == Codes.OK ? image(items.get(i), coverages.get(i), next) : ItemData.failed(check));
    }
    return data;
  }

  private ItemData image(Item item, ItemCoverage coverage, Iterator<Reading> readings) {
    byte[] image = new byte[item.length()];
    boolean whole = true;
    for (MappedVariable variable : coverage.variables()) {
      Reading reading = readings.next();
      Value fallback = variable.row().fallback().orElse(null);
      boolean usable =
          reading.good() || (fallback == null && plan.bad() == PpiSlavePlan.BadValuePolicy.LAST);
      whole &=
          tryEncode(variable, usable ? reading.value() : null, image, item)
              || tryEncode(variable, fallback, image, item);
    }
    if (!whole) {
      return ItemData.failed(Codes.HARDWARE_FAULT);
    }
    if (item.isBit()) {
      image[0] = (byte) (image[0] >> item.bit() & 1);
    }
    return ItemData.read(item, Bytes.of(image));
  }

  /** False if there is no value, or the row's type cannot hold it. */
  private static boolean tryEncode(
      MappedVariable variable, @Nullable Value value, byte[] image, Item item) {
    if (value == null) {
      return false;
    }
    try {
      variable.encodeInto(value, image, item.offset());
      return true;
    } catch (BadInput doesNotFit) {
      return false;
    }
  }

  /** Adds all of an item's values or none, and gives its return code so far. */
  private int addWrites(Item item, Bytes data, List<Write> writes) {
    ItemCoverage coverage = plan.memoryMap().coverage(item);
    if (coverage.gaps() || coverage.variables().isEmpty()) {
      return Codes.OUT_OF_RANGE;
    }
    List<Write> own = new ArrayList<>();
    for (MappedVariable variable : coverage.variables()) {
      if (!variable.row().access().writable()) {
        return Codes.NOT_ALLOWED;
      }
      if (!variable.within(item)) {
        return Codes.MISMATCH;
      }
      try {
        own.add(variable.written(item, data));
      } catch (BadInput noValue) {
        return Codes.MISMATCH;
      }
    }
    writes.addAll(own);
    return Codes.OK;
  }

  private static int code(WriteResult result) {
    return switch (result.outcome()) {
      case CONFIRMED -> Codes.OK;
      case NOT_WRITABLE -> Codes.NOT_ALLOWED;
      case BAD_VALUE -> Codes.MISMATCH;
      default -> Codes.HARDWARE_FAULT;
    };
  }
}
