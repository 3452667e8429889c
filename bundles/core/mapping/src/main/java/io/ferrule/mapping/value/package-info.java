/**
 * The steps between a raw value and an engineering value: scaling, missing values, states,
 * expressions and limits. Not exported.
 */
@NullMarked
package io.ferrule.mapping.value;

import org.jspecify.annotations.NullMarked;
