package io.ferrule.s7;

import java.time.Duration;
import java.util.Optional;

/**
 * How the stations on a port keep time.
 *
 * @param turnaround the least time from a request to its answer; if empty, 33 bit times
 * @param silence how long a frame may pause before it counts as broken off
 * @param fresh the greatest age at which a request that came before the port was held is answered
 */
public record Timing(Optional<Duration> turnaround, Duration silence, Duration fresh) {}
