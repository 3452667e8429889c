package io.ferrule.api.event;

/**
 * Reports that a {@link RefreshRequest} has ended. It is sent after any {@link Samples} that the
 * request produced.
 *
 * @param failure why some of the points were not read; empty if all were
 */
public record RefreshDone(long id, String device, String failure) implements Message {}
