/** Converts between bytes and values: one codec for each family of data types. Not exported. */
@NullMarked
package io.ferrule.mapping.codec;

import org.jspecify.annotations.NullMarked;
