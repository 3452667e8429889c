/**
 * Commands for a technician at a terminal. Each is a {@link java.util.spi.ToolProvider}, which
 * {@code bin/ferrule} reaches directly, and Gogo and Karaf through {@code GogoCommandsComponent}.
 */
@NullMarked
package io.ferrule.shell;

import org.jspecify.annotations.NullMarked;
