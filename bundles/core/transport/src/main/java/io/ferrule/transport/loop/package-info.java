/** The threads, timers and per-port loop that run the transport's work. Nothing here does I/O. */
@NullMarked
package io.ferrule.transport.loop;

import org.jspecify.annotations.NullMarked;
