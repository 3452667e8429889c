/** The request PDUs under the names of the specification, with their one decoder. */
@NullMarked
package io.ferrule.modbus.pdu.request;

import org.jspecify.annotations.NullMarked;
