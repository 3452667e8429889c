package io.ferrule.api.admin;

import java.time.Instant;

/**
 * An entry in the configuration history: a configuration that has run.
 *
 * @param number increases with each revision, even if the clock is set back
 * @param origin who made it
 * @param summary how it differs from the one before, in a line
 */
public record Revision(long number, Instant time, String origin, String summary) {}
