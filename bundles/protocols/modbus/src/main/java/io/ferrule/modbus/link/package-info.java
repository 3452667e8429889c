/**
 * What all Modbus masters on a line share: finding a response among echoes and noise, and the list
 * of each other's unanswered requests. It is not exported; a bundle that uses it gets its own copy.
 */
@NullMarked
package io.ferrule.modbus.link;

import org.jspecify.annotations.NullMarked;
