package io.ferrule.mapping.table;

import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.Cells;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.codec.ValueCodec;
import io.ferrule.mapping.csv.RowCells;
import java.util.function.Function;

/**
 * Converts between the reader's objects and the exported types that an {@link AddressSyntax} takes.
 * Only the exported package can do that, so it passes these functions in.
 */
public record PublicViews(
    Function<ValueCodec, Conversion> conversion,
    Function<Conversion, ValueCodec> codec,
    Function<RowCells, Cells> cells) {}
