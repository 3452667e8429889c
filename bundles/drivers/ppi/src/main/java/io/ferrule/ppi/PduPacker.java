package io.ferrule.ppi;

import io.ferrule.polling.Command;
import io.ferrule.polling.FieldPoint;
import io.ferrule.s7.Item;
import io.ferrule.s7.Job;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Fills requests up to the PDU size. A range is split only if it does not fit in one request,
 * because only values in the same request come from the same PLC scan.
 */
final class PduPacker {
  private static final int READ_OVERHEAD = 18;
  private static final int WRITE_OVERHEAD = 28;
  private static final int WRITE_HEADER = 12;

  /** How many of the latest requests are tried for room, which keeps planning linear. */
  private static final int LOOK_BACK = 8;

  private static final Comparator<FieldPoint<S7Variable>> BY_ADDRESS =
      Comparator.comparing(
          FieldPoint::address,
          Comparator.comparing(S7Variable::area)
              .thenComparingInt(S7Variable::start)
              .thenComparingInt(S7Variable::end));

  private PduPacker() {}

  /** The largest number of data bytes in one item. */
  static int room(int pduSize, boolean written) {
    return pduSize - (written ? WRITE_OVERHEAD : READ_OVERHEAD);
  }

  /** The items of points that are read together. */
  static List<ItemRange<FieldPoint<S7Variable>>> readRanges(
      List<FieldPoint<S7Variable>> points, int maxGap) {
    return ItemRange.merge(
        points.stream().sorted(BY_ADDRESS).toList(),
        FieldPoint::address,
        (range, variable) ->
            (variable.start() - range.end()) * variable.area().unitSize() <= maxGap);
  }

  /** The items of commands that are written together. */
  static List<ItemRange<Command<S7Variable>>> writeRanges(List<Command<S7Variable>> commands) {
    return ItemRange.merge(
        commands,
        command -> command.point().address(),
        (range, variable) ->
            variable.start() == range.end() && !variable.isBit() && !range.first().isBit());
  }

  static List<List<FieldPoint<S7Variable>>> reads(
      List<FieldPoint<S7Variable>> points, int pduSize, int maxGap) {
    List<List<FieldPoint<S7Variable>>> groups = new ArrayList<>();
    List<List<Item>> items = new ArrayList<>();
    for (ItemRange<FieldPoint<S7Variable>> range : readRanges(points, maxGap)) {
      int group = Math.max(0, groups.size() - LOOK_BACK);
      for (ItemRange<FieldPoint<S7Variable>> piece : range.cut(room(pduSize, false))) {
        while (group < groups.size() && !fits(items.get(group), piece.item(), pduSize)) {
          group++;
        }
        if (group == groups.size()) {
          groups.add(new ArrayList<>());
          items.add(new ArrayList<>());
        }
        groups.get(group).addAll(piece.members());
        items.get(group).add(piece.item());
        group++; // two pieces of one range would be merged again in the same request
      }
    }
    return groups;
  }

  static List<List<Command<S7Variable>>> writes(List<Command<S7Variable>> commands, int pduSize) {
    List<List<Command<S7Variable>>> groups = new ArrayList<>();
    int used = pduSize;
    for (ItemRange<Command<S7Variable>> range : writeRanges(commands)) {
      for (ItemRange<Command<S7Variable>> piece : range.cut(room(pduSize, true))) {
        int size =
            WRITE_OVERHEAD - WRITE_HEADER + (piece.first().isBit() ? 1 : piece.item().length());
        if (used + size > pduSize) {
          groups.add(new ArrayList<>());
          used = WRITE_HEADER;
        }
        groups.get(groups.size() - 1).addAll(piece.members());
        used += size + size % 2;
      }
    }
    return groups;
  }

  private static boolean fits(List<Item> items, Item more, int pduSize) {
    List<Item> all = new ArrayList<>(items);
    all.add(more);
    return new Job.Read(0, all).fits(pduSize);
  }
}
