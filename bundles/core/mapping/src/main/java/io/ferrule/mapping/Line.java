package io.ferrule.mapping;

import io.ferrule.api.point.Access;

/** What all the rows that come from one line of a table share. */
record Line<A>(
    Problems problems,
    AddressSyntax<A> syntax,
    int number,
    Conversion conversion,
    Access access,
    int count) {}
