package io.ferrule.itests.faults;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A field device's memory, in numbered slots of one float. Each slot has a mirror that holds its
 * negative, so a table can be edited to read the same values from other addresses with another
 * scale. An old reply or write that met the new table would then show by its sign.
 */
final class FieldDevice {
  static final int POLLED = 0;
  static final int ON_DEMAND = 10;
  static final int SETPOINTS = 20;
  static final int MIRROR = 100;

  final String name;
  final DriverUnderTest driver;
  final int address;
  final PointGroup first;
  final PointGroup second;
  final List<String> setpoints;
  volatile boolean dead;

  private final WriteChecker writeChecker;
  private final float[] written = new float[PointGroup.SIZE];

  FieldDevice(
      String name,
      DriverUnderTest driver,
      int address,
      long seed,
      SoakStatistics statistics,
      WriteChecker writeChecker) {
    this.name = name;
    this.driver = driver;
    this.address = address;
    this.writeChecker = writeChecker;
    boolean gas = driver == DriverUnderTest.CM4;
    List<String> a = gas ? Cm4DeviceProtocol.CONCENTRATIONS : numbered("polled");
    List<String> b = gas ? Cm4DeviceProtocol.POINT_STATUS : numbered("demand");
    first = new PointGroup(own(a), 24, seed, System::nanoTime, statistics);
    second = new PointGroup(own(b), gas ? 16 : 24, ~seed, System::nanoTime, statistics);
    setpoints = own(gas ? List.of() : numbered("set"));
  }

  static List<String> numbered(String prefix) {
    return IntStream.range(0, PointGroup.SIZE).mapToObj(i -> prefix + i).toList();
  }

  private List<String> own(List<String> points) {
    return points.stream().map(point -> name + "/" + point).toList();
  }

  /** The values for one reply. */
  float[] read(List<Integer> slots) {
    float[] plain = new float[MIRROR];
    System.arraycopy(written, 0, plain, SETPOINTS, PointGroup.SIZE);
    fill(plain, POLLED, first, slots);
    fill(plain, ON_DEMAND, second, slots);
    float[] values = new float[slots.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = sign(slots.get(i)) * plain[slots.get(i) % MIRROR];
    }
    return values;
  }

  private static void fill(float[] plain, int start, PointGroup group, List<Integer> slots) {
    long asked = slots.stream().filter(slot -> within(slot, start)).distinct().count();
    if (asked > 0) {
      System.arraycopy(
          group.valuesForReply(asked == PointGroup.SIZE), 0, plain, start, PointGroup.SIZE);
    }
  }

  void write(int slot, float raw) {
    if (within(slot, SETPOINTS)) {
      int index = slot % MIRROR - SETPOINTS;
      written[index] = sign(slot) * raw;
      writeChecker.taken(setpoints.get(index), written[index]);
    } else {
      unexpected("a write to slot " + slot);
    }
  }

  /** Reports a request that is neither a read nor the write of one setpoint. */
  void unexpected(String what) {
    writeChecker.unrequested(name + " got " + what);
  }

  private static boolean within(int slot, int start) {
    return slot % MIRROR >= start && slot % MIRROR < start + PointGroup.SIZE;
  }

  private static int sign(int slot) {
    return slot < MIRROR ? 1 : -1;
  }
}
