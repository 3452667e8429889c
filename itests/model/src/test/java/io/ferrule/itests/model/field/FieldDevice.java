package io.ferrule.itests.model.field;

import io.ferrule.itests.model.check.History;
import io.ferrule.itests.model.check.Request;
import io.ferrule.itests.model.sequence.Fault;
import io.ferrule.itests.model.sequence.FieldLine;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Row;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A device's memories and faults, whatever its protocol. There are two boxes, at two addresses of
 * its port, and each has the rows twice: from address 0 and from {@link #BANK}. No two values are
 * equal at the start, so a value from the wrong place shows.
 */
public final class FieldDevice {
  public static final int BANK = 100;

  private final int device;
  private final Plant plant;
  private final FakePorts clock;
  private final History history;
  private final Map<Integer, Integer> changed = new HashMap<>();
  private final Deque<Fault> readFaults = new ArrayDeque<>();
  private final Deque<Fault> writeFaults = new ArrayDeque<>();
  private long deadUntil;
  private int box;

  public FieldDevice(int device, Plant plant, FakePorts clock, History history) {
    this.device = device;
    this.plant = plant;
    this.clock = clock;
    this.history = history;
    deadUntil = clock.now();
  }

  /** Puts one of the boxes at the far end of a channel that has just opened. */
  public void connect(FakeChannel channel, int toBox) {
    box = toBox;
    FieldLine line = plant.line(device);
    FieldWire wire = new FieldWire(clock, channel);
    Consumer<byte[]> protocol =
        line.modbus()
            ? new ModbusDevice(this, wire, line == FieldLine.MODBUS_TCP)::received
            : line.bacnet()
                ? new PtpDevice(this, wire)::received
                : new PpiDevice(this, wire, clock)::received;
    wire.listen(protocol);
  }

  public void failNext(Fault fault, boolean write) {
    (write ? writeFaults : readFaults).add(fault);
  }

  public void dieFor(Duration time) {
    deadUntil = clock.now() + time.toNanos();
  }

  public void endFaults() {
    readFaults.clear();
    writeFaults.clear();
    deadUntil = clock.now();
  }

  /** Changes a value as a keypad or the process does. The words all change together. */
  public void change(int memory, Point point, int value) {
    List<Point> points =
        point.row().onDemand() ? new Point(device, Row.WORD0).range(4) : List.of(point);
    for (Point each : points) {
      changed.put(cell(memory, each), value + points.indexOf(each));
    }
  }

  /** Whether it ignores the frame that has just come. */
  boolean dead() {
    boolean dead = clock.now() < deadUntil;
    if (dead) {
      history.fieldFault();
    }
    return dead;
  }

  Fault nextFault(boolean write) {
    Fault fault = dead() ? Fault.LOSE_REQUEST : (write ? writeFaults : readFaults).poll();
    if (fault == null) {
      return Fault.NONE;
    }
    history.fieldFault();
    if (fault == Fault.REFUSE && !write) {
      history.refusedRead(device);
    }
    return fault;
  }

  /** The milliseconds that the device takes to prepare a reply. */
  static int replyTime(Fault fault) {
    return switch (fault) {
      case SLOW_REPLY -> Plant.TIMEOUT - 80;
      case JUST_LATE_REPLY -> Plant.TIMEOUT + 25;
      case LATE_REPLY -> Plant.LATE_REPLY;
      default -> 4;
    };
  }

  /** The frame as it arrives. */
  static byte[] onWire(byte[] frame, Fault fault) {
    byte[] arrives = frame.clone();
    if (fault == Fault.DAMAGE_REPLY) {
      arrives[frame.length - 4] = (byte) ~frame[frame.length - 4];
    }
    return arrives;
  }

  List<Integer> read(List<Integer> addresses) {
    Map<Point, Integer> values = new LinkedHashMap<>();
    for (int address : addresses) {
      int cell = cell(memory(address), point(address));
      values.put(point(address), changed.getOrDefault(cell, initial(cell)));
    }
    history.read(memory(addresses.get(0)), values);
    return List.copyOf(values.values());
  }

  void write(int address, int value, Fault fault) {
    boolean taken = fault != Fault.LOSE_REQUEST && fault != Fault.REFUSE;
    history.sent(memory(address), point(address), value, taken);
    int cell = cell(memory(address), point(address));
    if (taken) {
      clock.after(
          Duration.ofMillis(plant.settles() ? Plant.APPLY_DELAY : 0),
          () -> changed.put(cell, value == Request.NULL ? initial(cell) : value));
    }
  }

  private int memory(int address) {
    return 2 * box + address / BANK;
  }

  private Point point(int address) {
    return Point.ALL.get(device * Point.ROWS + address % BANK);
  }

  private static int cell(int memory, Point point) {
    return memory * BANK + point.index();
  }

  private static int initial(int cell) {
    return 10_000 + cell;
  }
}
