/** The Modbus bridge, between programs that are not ours. */
@NullMarked
package io.ferrule.itests.bridge;

import org.jspecify.annotations.NullMarked;
