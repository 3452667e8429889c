package io.ferrule.modbus.slave;

import io.ferrule.api.point.Points;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Frame;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The units on one port, which may change while it is served. */
final class Units {
  private static final int THIS_DEVICE = 255;

  private final Loop loop;
  private final Points points;
  private final Counters counters = new Counters(null);
  private final Map<Integer, Counters> unitCounters = new HashMap<>();
  private final Map<Integer, Job> orphans = new HashMap<>();
  private final FieldWrites writes;
  private volatile Map<Integer, Unit> byNumber = Map.of();

  Units(Loop loop, Points points) {
    this.loop = loop;
    this.points = points;
    this.writes = new FieldWrites(loop, points);
  }

  @SuppressWarnings("ReferenceEquality") // An unchanged plan is the same object.
  void set(List<SlavePlan> plans) {
    Map<Integer, Unit> next = new HashMap<>();
    for (SlavePlan plan : plans) {
      Unit old = byNumber.get(plan.unit());
      boolean same = old != null && old.plan() == plan;
      next.put(
          plan.unit(), same ? old : new Unit(plan, countersOf(plan.unit()), loop, points, writes));
    }
    byNumber = next;
  }

  Loop loop() {
    return loop;
  }

  Map<Integer, Job> orphans() {
    return orphans;
  }

  /** Any thread may ask. */
  @Nullable Unit get(int number) {
    return byNumber.get(number);
  }

  /** On Modbus TCP, 0 and 255 mean the device at this address: the unit, if there is just one. */
  @Nullable Unit overTcp(int number) {
    boolean itself = (number == 0 || number == THIS_DEVICE) && byNumber.size() == 1;
    return itself ? byNumber.values().iterator().next() : get(number);
  }

  /** Whether a serial request to this number is for us. */
  boolean hears(int number) {
    return number == Frame.BROADCAST || get(number) != null;
  }

  boolean anyGivesExceptions() {
    return byNumber.values().stream().anyMatch(unit -> unit.plan().givesExceptions());
  }

  /** A point that several units have at the address is written once. */
  void broadcast(Frame frame, String master, long heardAt) {
    Set<String> written = new HashSet<>();
    for (Unit unit : byNumber.values()) {
      unit.count(Counter.REQUESTS);
      unit.count(Counter.UNANSWERED);
      unit.broadcast(new Job(unit, frame, master, heardAt), written);
    }
  }

  void count(Counter counter) {
    counters.count(counter);
  }

  void save(ByteBuffer note) {
    counters.save(note);
    note.putInt(byNumber.size());
    byNumber.keySet().forEach(number -> countersOf(number).save(note.putInt(number)));
  }

  void restore(ByteBuffer note) {
    counters.restore(note);
    for (int left = note.getInt(); left > 0; left--) {
      countersOf(note.getInt()).restore(note);
    }
  }

  private Counters countersOf(int number) {
    return unitCounters.computeIfAbsent(number, absent -> new Counters(counters));
  }
}
