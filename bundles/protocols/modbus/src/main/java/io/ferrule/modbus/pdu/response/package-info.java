/** The response PDUs under the names of the specification, with their one decoder. */
@NullMarked
package io.ferrule.modbus.pdu.response;

import org.jspecify.annotations.NullMarked;
