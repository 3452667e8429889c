/** Comparing a written value with what its device gives back. */
@NullMarked
package io.ferrule.internal.value;

import org.jspecify.annotations.NullMarked;
