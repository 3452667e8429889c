/** The parsed values of a port's keys: device, RS-485 direction control and client rules. */
@NullMarked
package io.ferrule.transport.settings;

import org.jspecify.annotations.NullMarked;
