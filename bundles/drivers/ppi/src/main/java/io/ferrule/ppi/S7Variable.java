package io.ferrule.ppi;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.s7.Address;
import io.ferrule.s7.Area;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Item;

/** Where a point is in the PLC, and how its bytes are read. */
record S7Variable(Address address, Conversion conversion) {
  private static final int TIMER_BIT = 0x02;
  private static final int COUNTER_BIT = 0x08;

  Area area() {
    return address.area();
  }

  int start() {
    return address.offset();
  }

  /** The first byte, timer or counter after it. */
  int end() {
    return start() + (area().numbered() ? 1 : conversion.size());
  }

  /** Whether it is written as a bit item, which leaves its neighbours alone. */
  boolean isBit() {
    return address.size() == Address.Size.BIT || conversion.isBitField();
  }

  /** Whether the two may have a bit in common. */
  boolean overlaps(S7Variable other) {
    boolean sameBytes = area() == other.area() && start() < other.end() && other.start() < end();
    return sameBytes && (!isOneBit() || !other.isOneBit() || bitItem().equals(other.bitItem()));
  }

  private boolean isOneBit() {
    return address.size() == Address.Size.BIT
        || (conversion.isBitField() && Long.bitCount(conversion.mask()) == 1);
  }

  Item bitItem() {
    if (address.size() == Address.Size.BIT) {
      return Item.oneBit(area(), start(), address.bit());
    }
    int bit = Long.numberOfTrailingZeros(conversion.mask());
    return Item.oneBit(area(), end() - 1 - bit / Byte.SIZE, bit % Byte.SIZE);
  }

  /** Takes the bytes from {@link #start} to {@link #end}. */
  Value decode(Bytes raw) throws BadInput {
    if (address.size() == Address.Size.BIT) {
      return bit(raw, 1 << address.bit());
    }
    if (!area().numbered()) {
      return conversion.decode(raw.toArray(), 0);
    }
    if (conversion.type().isBool()) {
      return bit(raw, area() == Area.T ? TIMER_BIT : COUNTER_BIT);
    }
    // A timer sends 32 bits, though it stops at 32767.
    if (area() == Area.T
        && conversion.size() == 2
        && (raw.at(1) | raw.at(2) | raw.at(3) >> 7) != 0) {
      throw new BadInput("the timer is beyond 32767; use the type int32");
    }
    return conversion.decode(raw.toArray(), raw.length() - conversion.size());
  }

  /** Encodes the data of its item; for a bit, 0 or 1. */
  byte[] encode(Value value) throws BadInput {
    byte[] bytes = new byte[conversion.size()];
    conversion.encode(value, bytes, 0);
    if (!isBit()) {
      return bytes;
    }
    boolean off = Bytes.of(bytes).equals(Bytes.of(new byte[bytes.length]));
    return new byte[] {(byte) (off ? 0 : 1)};
  }

  private Value bit(Bytes raw, int mask) throws BadInput {
    return conversion.decode(new byte[] {(byte) ((raw.at(0) & mask) == 0 ? 0 : 1)}, 0);
  }
}
