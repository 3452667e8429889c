package io.ferrule.s7;

import java.time.Duration;
import java.util.Optional;

/**
 * The timing of the stations on a port.
 *
 * @param turnaround the least time from a request to its answer; if empty, 33 bit times
 * @param silence the longest pause within a frame; after it, an incomplete frame is dropped
 * @param fresh the greatest age at which a request that came before the port was held is answered
 */
public record Timing(Optional<Duration> turnaround, Duration silence, Duration fresh) {}
