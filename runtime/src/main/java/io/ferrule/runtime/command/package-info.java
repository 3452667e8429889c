/** The top of the command line, and the commands that start a gateway or need a running one. */
@NullMarked
package io.ferrule.runtime.command;

import org.jspecify.annotations.NullMarked;
