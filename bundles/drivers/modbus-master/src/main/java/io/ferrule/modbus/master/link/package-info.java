/**
 * Finds the response to a request among echoes, noise and late responses. Polling and the unit scan
 * share this code, and its state for each port.
 */
@NullMarked
package io.ferrule.modbus.master.link;

import org.jspecify.annotations.NullMarked;
