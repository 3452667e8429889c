package io.ferrule.modbus.slave.table;

import io.ferrule.mapping.ServerRow;
import io.ferrule.modbus.Address;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiConsumer;

/** The rows of one area that can be read, or those that can be written, in order of address. */
public final class AreaRowIndex {
  private final List<ServerRow<Address>> rows = new ArrayList<>();
  private int widest;

  /** Leaves out a row that overlaps an earlier one, and passes both to {@code onOverlap}. */
  AreaRowIndex(
      List<ServerRow<Address>> all, BiConsumer<ServerRow<Address>, ServerRow<Address>> onOverlap) {
    for (ServerRow<Address> row :
        all.stream().sorted(Comparator.comparingInt(RowAddresses::start)).toList()) {
      boolean free = true;
      for (int i = rows.size() - 1;
          free && i >= 0 && RowAddresses.start(rows.get(i)) + widest > RowAddresses.start(row);
          i--) {
        if (RowAddresses.overlap(row, rows.get(i))) {
          onOverlap.accept(row, rows.get(i));
          free = false;
        }
      }
      if (free) {
        rows.add(row);
        widest = Math.max(widest, RowAddresses.end(row) - RowAddresses.start(row));
      }
    }
  }

  /** The first address of a range that none of the {@link #overlapping} rows covers. */
  public static OptionalInt firstUnmapped(
      List<ServerRow<Address>> overlapping, int start, int count) {
    int covered = start;
    for (ServerRow<Address> row : overlapping) {
      if (RowAddresses.start(row) > covered) {
        break;
      }
      covered = Math.max(covered, RowAddresses.end(row));
    }
    return covered < start + count ? OptionalInt.of(covered) : OptionalInt.empty();
  }

  /** The rows that lie in a range, wholly or in part. */
  public List<ServerRow<Address>> overlapping(int start, int count) {
    List<ServerRow<Address>> found = new ArrayList<>();
    for (int i = firstFrom(start - widest + 1);
        i < rows.size() && RowAddresses.start(rows.get(i)) < start + count;
        i++) {
      if (RowAddresses.end(rows.get(i)) > start) {
        found.add(rows.get(i));
      }
    }
    return found;
  }

  private int firstFrom(int address) {
    int low = 0;
    int high = rows.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (RowAddresses.start(rows.get(middle)) < address) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
