package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.Points;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.slave.ModbusSlavePlan;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The units on one port, which may change while it is served. */
public final class SlaveUnitRegistry {
  private static final int THIS_DEVICE = 255;

  private final Loop loop;
  private final Points points;
  private final DiagnosticCounters counters = new DiagnosticCounters(null);
  private final Map<Integer, DiagnosticCounters> unitCounters = new HashMap<>();
  private final List<SlaveTransaction> disconnectedWrites = new ArrayList<>();
  private final WriteRequestHandler writes;
  private volatile Map<Integer, SlaveUnit> byNumber = Map.of();

  public SlaveUnitRegistry(Loop loop, Points points) {
    this.loop = loop;
    this.points = points;
    this.writes = new WriteRequestHandler(loop, points);
  }

  @SuppressWarnings("ReferenceEquality") // An unchanged plan is the same object.
  public void set(List<ModbusSlavePlan> plans) {
    Map<Integer, SlaveUnit> next = new HashMap<>();
    for (ModbusSlavePlan plan : plans) {
      SlaveUnit old = byNumber.get(plan.unit());
      boolean same = old != null && old.plan() == plan;
      next.put(
          plan.unit(),
          same ? old : new SlaveUnit(plan, countersOf(plan.unit()), loop, points, writes));
    }
    byNumber = next;
  }

  public Loop loop() {
    return loop;
  }

  public List<SlaveTransaction> disconnectedWrites() {
    return disconnectedWrites;
  }

  /** Any thread may ask. */
  public @Nullable SlaveUnit get(int number) {
    return byNumber.get(number);
  }

  /**
   * On Modbus TCP, 0 and 255 mean the device at this IP address. They select the only unit, if
   * there is exactly one.
   */
  public @Nullable SlaveUnit overTcp(int number) {
    boolean itself = (number == 0 || number == THIS_DEVICE) && byNumber.size() == 1;
    return itself ? byNumber.values().iterator().next() : get(number);
  }

  /** Whether a serial request to this number is for us. */
  public boolean serves(int number) {
    return number == Frame.BROADCAST || get(number) != null;
  }

  public boolean anyGivesExceptions() {
    return byNumber.values().stream().anyMatch(unit -> unit.plan().givesExceptions());
  }

  /**
   * Passes a broadcast to every unit. Where it means the same value for the same point in several
   * units, that is written once.
   */
  public void broadcast(Frame frame, String master, long heardAt) {
    SlaveUnit.BroadcastWrites written =
        new SlaveUnit.BroadcastWrites(new HashSet<>(), new HashSet<>());
    for (SlaveUnit unit : byNumber.values()) {
      unit.count(DiagnosticCounter.REQUESTS);
      unit.count(DiagnosticCounter.UNANSWERED);
      unit.broadcast(new SlaveTransaction(unit, frame, master, heardAt), written);
    }
  }

  public void count(DiagnosticCounter counter) {
    counters.count(counter);
  }

  public void save(ByteBuffer note) {
    counters.save(note);
    note.putInt(byNumber.size());
    byNumber.keySet().forEach(number -> countersOf(number).save(note.putInt(number)));
  }

  public void restore(ByteBuffer note) {
    counters.restore(note);
    for (int left = note.getInt(); left > 0; left--) {
      countersOf(note.getInt()).restore(note);
    }
  }

  private DiagnosticCounters countersOf(int number) {
    return unitCounters.computeIfAbsent(number, absent -> new DiagnosticCounters(counters));
  }
}
