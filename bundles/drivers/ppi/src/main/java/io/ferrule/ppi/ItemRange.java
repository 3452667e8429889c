package io.ferrule.ppi;

import io.ferrule.s7.Area;
import io.ferrule.s7.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * Neighbouring variables, in rising order, that are sent as one item.
 *
 * @param <T> a point to read, or a command
 */
final class ItemRange<T> {
  private static final int ALIGNMENT = 4;

  /** How far a cut moves back to find an aligned place. */
  private static final int MAX_ALIGNMENT_SHIFT = 8;

  private final Function<T, S7Variable> variableOf;
  private final List<T> members = new ArrayList<>();
  private final S7Variable first;
  private int end;

  private ItemRange(Function<T, S7Variable> variableOf, T member) {
    this.variableOf = variableOf;
    this.first = variableOf.apply(member);
    add(member);
  }

  /**
   * Keeps the order. A member joins the previous range if the area is the same and {@code joins}
   * allows it.
   */
  static <T> List<ItemRange<T>> merge(
      List<T> all,
      Function<T, S7Variable> variableOf,
      BiPredicate<ItemRange<T>, S7Variable> joins) {
    List<ItemRange<T>> ranges = new ArrayList<>();
    for (T member : all) {
      S7Variable variable = variableOf.apply(member);
      ItemRange<T> last = ranges.isEmpty() ? null : ranges.get(ranges.size() - 1);
      if (last != null && last.area() == variable.area() && joins.test(last, variable)) {
        last.add(member);
      } else {
        ranges.add(new ItemRange<>(variableOf, member));
      }
    }
    return ranges;
  }

  List<T> members() {
    return members;
  }

  S7Variable first() {
    return first;
  }

  int end() {
    return end;
  }

  Item item() {
    return Item.run(area(), first.start(), end - first.start());
  }

  /**
   * Splits it, between members only, into pieces of at most {@code room} bytes. A client may read
   * two words as one REAL, so a split falls on a multiple of four where it can.
   */
  List<ItemRange<T>> cut(int room) {
    List<ItemRange<T>> pieces = new ArrayList<>();
    for (int from = 0; from < members.size(); ) {
      int to = pieceEnd(from, room / area().unitSize());
      pieces.addAll(merge(members.subList(from, to), variableOf, (range, variable) -> true));
      from = to;
    }
    return pieces;
  }

  private int pieceEnd(int from, int units) {
    int start = variable(from).start();
    int reach = variable(from).end();
    int aligned = from;
    for (int next = from + 1; next < members.size(); next++) {
      S7Variable variable = variable(next);
      if (variable.start() >= reach && variable.start() % ALIGNMENT == 0) {
        aligned = next;
      }
      if (Math.max(reach, variable.end()) - start > units) {
        boolean near =
            aligned > from && variable.start() - variable(aligned).start() <= MAX_ALIGNMENT_SHIFT;
        return near && !area().numbered() ? aligned : next;
      }
      reach = Math.max(reach, variable.end());
    }
    return members.size();
  }

  private S7Variable variable(int index) {
    return variableOf.apply(members.get(index));
  }

  private Area area() {
    return first.area();
  }

  private void add(T member) {
    members.add(member);
    end = Math.max(end, variableOf.apply(member).end());
  }
}
