/** What a port records for the user: statistics, the frame trace and recent faults. */
@NullMarked
package io.ferrule.transport.diagnostics;

import org.jspecify.annotations.NullMarked;
