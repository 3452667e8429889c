package io.ferrule.api.config;

import java.time.Duration;

/**
 * How one try of a {@link PlannedRead} went.
 *
 * @param failure in words, such as the device's refusal; empty if the device gave its values
 * @param took from the request to its end
 */
public record ReadTrial(String failure, Duration took) {}
