package io.ferrule.simulator.plc;

import io.ferrule.s7.Area;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Codes;
import io.ferrule.s7.Item;
import io.ferrule.s7.ItemData;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Map;

/**
 * The memory areas of a CPU 226 in their wire format, filled with the pattern that Ferrule's manual
 * lists.
 */
final class SimulatedCpuMemory {
  private static final int READ_ONLY_SM_BYTES = 30;
  private static final int TIMER_BIT = 0x02;
  private static final int COUNTER_BIT = 0x08;

  private final Map<Area, ByteBuffer> areas = new EnumMap<>(Area.class);

  ItemData read(Item item) {
    Area area = item.area().orElseThrow();
    if (area == Area.AQ) {
      return ItemData.failed(Codes.NOT_ALLOWED);
    }
    if (outside(area, item)) {
      return ItemData.failed(Codes.OUT_OF_RANGE);
    }
    byte[] bytes = new byte[item.length()];
    of(area).get(item.offset() * area.unitSize(), bytes);
    if (item.isBit()) {
      bytes[0] = (byte) (bytes[0] >> item.bit() & 1);
    }
    return ItemData.read(item, Bytes.of(bytes));
  }

  int write(Item item, Bytes data) {
    Area area = item.area().orElseThrow();
    if (area.numbered()
        || area == Area.I
        || area == Area.AI
        || (area == Area.SM && item.offset() < READ_ONLY_SM_BYTES)) {
      return Codes.NOT_ALLOWED;
    }
    if (outside(area, item)) {
      return Codes.OUT_OF_RANGE;
    }
    if (item.isBit()) {
      setBit(area, item.offset(), item.bit(), data.at(0) != 0);
    } else {
      of(area).put(item.offset(), data.toArray());
    }
    return Codes.OK;
  }

  /** Simulates the PLC's program: a few values change with time. */
  void runProgram(long nanos) {
    int tenths = Math.floorMod(nanos / 100_000_000, 36_000);
    double wave = Math.sin(2 * Math.PI * tenths / 600);
    of(Area.V).putShort(0, (short) (tenths / 10));
    of(Area.V).putShort(2, (short) (500 + 200 * wave));
    of(Area.V).putFloat(4, Math.round(600 + 50 * wave) / 10f);
    of(Area.AI).putShort(0, (short) (16_000 + 12_000 * wave));
    setBit(Area.I, 0, 0, tenths % 100 < 50);
    setBit(Area.SM, 0, 5, tenths % 10 < 5);
    of(Area.T).putInt(37 * Area.T.unitSize() + 1, tenths % 100);
    of(Area.C).putShort(1, (short) (tenths / 100));
    of(Area.HC).putInt(1, tenths * 100);
  }

  private boolean outside(Area area, Item item) {
    return item.offset() * area.unitSize() + item.length() > of(area).capacity();
  }

  private void setBit(Area area, int offset, int bit, boolean on) {
    int others = of(area).get(offset) & ~(1 << bit);
    of(area).put(offset, (byte) (on ? others | 1 << bit : others));
  }

  private ByteBuffer of(Area area) {
    return areas.computeIfAbsent(area, SimulatedCpuMemory::pattern);
  }

  private static ByteBuffer pattern(Area area) {
    ByteBuffer out = ByteBuffer.allocate(units(area) * area.unitSize());
    for (int n = 0; out.hasRemaining(); n++) {
      switch (area) {
        case V -> out.putShort((short) (1000 + n));
        case AI, AQ -> out.putShort((short) (100 * (n + 1)));
        case I -> out.put((byte) (0x30 + n));
        case Q -> out.put((byte) (0xA0 + n));
        case M, S, SM -> out.put((byte) n);
        case T -> out.put((byte) (n % 2 * TIMER_BIT)).putInt(10 * n);
        case C -> out.put((byte) (n % 2 * COUNTER_BIT)).putShort((short) n);
        case HC -> out.put((byte) 0).putInt(100_000 * (n + 1));
      }
    }
    return out;
  }

  private static int units(Area area) {
    return switch (area) {
      case V -> 10_240;
      case M, S -> 32;
      case I, Q -> 16;
      case SM -> 550;
      case AI, AQ -> 64;
      case T, C -> 256;
      case HC -> 6;
    };
  }
}
