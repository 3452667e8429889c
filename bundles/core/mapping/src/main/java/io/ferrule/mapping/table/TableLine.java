package io.ferrule.mapping.table;

import io.ferrule.api.point.Access;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.csv.TableProblems;

/** What the rows from one line of a table share. A line with a {@code count} gives several rows. */
public record TableLine<A>(
    TableProblems problems,
    AddressSyntax<A> syntax,
    int number,
    Conversion conversion,
    Access access,
    int count) {}
