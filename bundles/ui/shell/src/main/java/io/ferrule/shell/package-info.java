/**
 * Commands for a technician at a terminal. Each is a {@link java.util.spi.ToolProvider}, which
 * {@code bin/ferrule} reaches directly, and Gogo and Karaf through {@code GogoCommands}.
 */
@NullMarked
package io.ferrule.shell;

import org.jspecify.annotations.NullMarked;
