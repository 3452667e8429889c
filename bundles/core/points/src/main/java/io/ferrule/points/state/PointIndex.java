package io.ferrule.points.state;

import org.jspecify.annotations.Nullable;

/**
 * A hash table that finds a device's points by full or short name, with no allocation and no entry
 * objects. It uses the hash of the full name, which a server's strings have cached.
 */
final class PointIndex {
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private final int prefixLength;
  private final int prefixHash;
  private final @Nullable PointState[] table;
  private final int shift;

  PointIndex(String device, int capacity) {
    prefixLength = device.length() + 1;
    prefixHash = (device + "/").hashCode();
    table = new PointState[Integer.highestOneBit(capacity + 1) * 4];
    shift = Integer.numberOfLeadingZeros(table.length - 1);
  }

  void add(PointState state) {
    table[place(fullHash(state.name()), state.name(), 0)] = state;
  }

  @Nullable PointState byName(String name) {
    return table[place(fullHash(name), name, 0)];
  }

  /** The name must begin with this device's name and a slash. */
  @Nullable PointState byFullName(String fullName) {
    return table[place(fullName.hashCode(), fullName, prefixLength)];
  }

  private int place(int hash, String text, int from) {
    int place = (hash * GOLDEN_RATIO) >>> shift;
    for (PointState state = table[place]; state != null; state = table[place]) {
      String name = state.name();
      if (name.length() == text.length() - from && text.startsWith(name, from)) {
        break;
      }
      place = (place + 1) & (table.length - 1);
    }
    return place;
  }

  /** Follows the specification of {@link String#hashCode}. */
  private int fullHash(String name) {
    int hash = prefixHash;
    for (int index = 0; index < name.length(); index++) {
      hash = 31 * hash + name.charAt(index);
    }
    return hash;
  }
}
