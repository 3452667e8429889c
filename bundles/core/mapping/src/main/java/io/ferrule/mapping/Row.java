package io.ferrule.mapping;

import io.ferrule.api.point.Access;
import io.ferrule.mapping.table.TableLine;

/**
 * What the rows of device and server tables have in common. A line with a {@code count} gives
 * several rows.
 *
 * @param <A> the protocol's address
 */
public abstract sealed class Row<A> permits DeviceRow, ServerRow {
  private final TableLine<A> line;
  private final A address;
  private final int index;

  Row(TableLine<A> line, A address, int index) {
    this.line = line;
    this.address = address;
    this.index = index;
  }

  Row(Row<A> other) {
    this(other.line, other.address, other.index);
  }

  public final A address() {
    return address;
  }

  public final Conversion conversion() {
    return line.conversion();
  }

  public final Access access() {
    return line.access();
  }

  public final String file() {
    return line.problems().file();
  }

  /** The line in the file, counted from 1. */
  public final int line() {
    return line.number();
  }

  /** Refuses the configuration, naming this row's file and line. Call it only during planning. */
  public final void error(String message) {
    line.problems().error(line(), message);
  }

  /** Like {@link #error}, but the configuration is still used. */
  public final void warning(String message) {
    line.problems().warning(line(), message);
  }

  final AddressSyntax<A> syntax() {
    return line.syntax();
  }

  final String indexed(String name) {
    return line.count() == 1 ? name : name + "[" + index + "]";
  }
}
