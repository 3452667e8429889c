package io.ferrule.api.config;

import java.time.Duration;

/**
 * The result of sending a {@link PlannedRead} once, as a test.
 *
 * @param failure why it failed, such as the device's error reply; empty if the device returned its
 *     values
 * @param took the time from sending the request until it ended
 */
public record ReadTrial(String failure, Duration took) {}
