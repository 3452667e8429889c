/**
 * What Modbus requests and responses share: function codes, lengths and fields. This package and
 * those under it are not exported; a bundle that uses them gets its own copy.
 */
@NullMarked
package io.ferrule.modbus.pdu;

import org.jspecify.annotations.NullMarked;
