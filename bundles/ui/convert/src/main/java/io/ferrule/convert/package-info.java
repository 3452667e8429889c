/** The commands and the service that make Modbus tables from makers' sheets and from templates. */
@NullMarked
package io.ferrule.convert;

import org.jspecify.annotations.NullMarked;
