package io.ferrule.ppi;

import io.ferrule.s7.Area;
import io.ferrule.s7.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * Neighbours, in rising order, that travel as one item.
 *
 * @param <T> a point to read, or a command
 */
final class Run<T> {
  private static final int ALIGNMENT = 4;

  /** How far a cut moves back to find an aligned place. */
  private static final int MOST_GIVEN_UP = 8;

  private final Function<T, Place> placeOf;
  private final List<T> members = new ArrayList<>();
  private final Place first;
  private int end;

  private Run(Function<T, Place> placeOf, T member) {
    this.placeOf = placeOf;
    this.first = placeOf.apply(member);
    add(member);
  }

  /** Keeps the order; each one joins the run before it if it is of that area and may. */
  static <T> List<Run<T>> merge(
      List<T> all, Function<T, Place> placeOf, BiPredicate<Run<T>, Place> joins) {
    List<Run<T>> runs = new ArrayList<>();
    for (T member : all) {
      Place place = placeOf.apply(member);
      Run<T> last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      if (last != null && last.area() == place.area() && joins.test(last, place)) {
        last.add(member);
      } else {
        runs.add(new Run<>(placeOf, member));
      }
    }
    return runs;
  }

  List<T> members() {
    return members;
  }

  Place first() {
    return first;
  }

  int end() {
    return end;
  }

  Item item() {
    return Item.run(area(), first.start(), end - first.start());
  }

  /**
   * Cuts it, between members only, into pieces of at most so many bytes. Two words may be one REAL
   * to whoever asked for them, so a cut falls on a multiple of four where it can.
   */
  List<Run<T>> cut(int room) {
    List<Run<T>> pieces = new ArrayList<>();
    for (int from = 0; from < members.size(); ) {
      int to = pieceEnd(from, room / area().unitSize());
      pieces.addAll(merge(members.subList(from, to), placeOf, (run, place) -> true));
      from = to;
    }
    return pieces;
  }

  private int pieceEnd(int from, int units) {
    int start = place(from).start();
    int reach = place(from).end();
    int aligned = from;
    for (int next = from + 1; next < members.size(); next++) {
      Place place = place(next);
      if (place.start() >= reach && place.start() % ALIGNMENT == 0) {
        aligned = next;
      }
      if (Math.max(reach, place.end()) - start > units) {
        boolean near = aligned > from && place.start() - place(aligned).start() <= MOST_GIVEN_UP;
        return near && !area().numbered() ? aligned : next;
      }
      reach = Math.max(reach, place.end());
    }
    return members.size();
  }

  private Place place(int index) {
    return placeOf.apply(members.get(index));
  }

  private Area area() {
    return first.area();
  }

  private void add(T member) {
    members.add(member);
    end = Math.max(end, placeOf.apply(member).end());
  }
}
