/** Serial lines through jSerialComm: finding, opening, reading and writing them. */
@NullMarked
package io.ferrule.transport.serial;

import org.jspecify.annotations.NullMarked;
