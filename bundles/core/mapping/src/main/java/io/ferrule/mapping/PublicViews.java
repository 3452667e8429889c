package io.ferrule.mapping;

import java.util.function.Function;

/**
 * Converts between the reader's objects and the exported types that an {@link AddressSyntax} takes.
 * Only the exported package can do that, so it passes these functions in.
 */
record PublicViews(
    Function<ValueCodec, Conversion> conversion,
    Function<Conversion, ValueCodec> codec,
    Function<RowCells, Cells> cells) {}
