package io.ferrule.mapping;

import io.ferrule.api.point.Access;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Parses and formats one protocol's addresses in a table.
 *
 * @param <A> an immutable address
 */
@ConsumerType
public interface AddressSyntax<A> {

  /**
   * Reads an address, and checks that the row's type and access suit it. If {@link #cellSize}
   * changes the conversion's size, it is called again with the final conversion.
   */
  A parse(String text, Conversion conversion, Access access) throws BadInput;

  /** The address that follows a value at this one, for {@code count}. */
  A next(A address, Conversion conversion) throws BadInput;

  /** The address in its standard form, for display. */
  String format(A address);

  /**
   * The number of bytes at one address, such as 2 for a register; see {@link Conversion#inCell}.
   */
  default int cellSize(A address) {
    return 1;
  }

  /** The protocol's own columns, in lower case. */
  default Set<String> columns() {
    return Set.of();
  }

  /** Completes an address with the row's cells in the protocol's own {@link #columns}. */
  default A withColumns(A address, Cells cells) throws BadInput {
    return address;
  }
}
