package io.ferrule.mapping;

import io.ferrule.api.point.Access;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * How a protocol's users write addresses in a table.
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

  /** The one way in which the address is shown. */
  String format(A address);

  /** The bytes that this address holds, such as 2 for a register; see {@link Conversion#inCell}. */
  default int cellSize(A address) {
    return 1;
  }

  /** The protocol's own columns, in lower case. */
  default Set<String> columns() {
    return Set.of();
  }

  /** Adds to an address what its row has in the protocol's own {@link #columns}. */
  default A withColumns(A address, Cells cells) throws BadInput {
    return address;
  }
}
