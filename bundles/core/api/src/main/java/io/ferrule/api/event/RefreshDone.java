package io.ferrule.api.event;

/**
 * Ends a {@link RefreshRequest}, after any {@link Samples} that it gave.
 *
 * @param failure why some of the points were not read; empty if all were
 */
public record RefreshDone(long id, String device, String failure) implements Message {}
