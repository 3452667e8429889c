package io.ferrule.itests.model.sequence;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One point of the plant, which has the devices {@code a} (0) and {@code b} (1). */
public record Point(int device, Row row) {
  public static final int DEVICES = 2;
  public static final int ROWS = Row.values().length;
  public static final List<Point> ALL =
      IntStream.range(0, DEVICES)
          .boxed()
          .flatMap(device -> Stream.of(Row.values()).map(row -> new Point(device, row)))
          .toList();

  public static Point parse(String name) {
    return new Point(deviceOf(name), Row.valueOf(name.substring(2).toUpperCase(Locale.ROOT)));
  }

  public static int deviceOf(String name) {
    return name.charAt(0) - 'a';
  }

  public static String deviceName(int device) {
    return Character.toString('a' + device);
  }

  /** Its address in every server. */
  @SuppressWarnings("EnumOrdinal") // the rows are declared in the order of their addresses
  public int index() {
    return device * ROWS + row.ordinal();
  }

  /** This point and those at the following addresses, as far as there are any. */
  public List<Point> range(int count) {
    return ALL.subList(index(), Math.min(ALL.size(), index() + count));
  }

  @Override
  public String toString() {
    return deviceName(device) + "/" + Words.of(row);
  }
}
