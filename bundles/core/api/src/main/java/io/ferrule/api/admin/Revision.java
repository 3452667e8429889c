package io.ferrule.api.admin;

import java.time.Instant;

/**
 * A configuration that has run.
 *
 * @param number grows with each, whatever the clock says
 * @param origin who made it
 * @param summary how it differs from the one before, in a line
 */
public record Revision(long number, Instant time, String origin, String summary) {}
