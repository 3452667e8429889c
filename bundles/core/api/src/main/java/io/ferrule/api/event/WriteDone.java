package io.ferrule.api.event;

import io.ferrule.api.point.WriteResult;

/**
 * Reports the result of a {@link WriteRequest} that the sender has claimed at the {@link
 * WriteGate}.
 */
public record WriteDone(long id, String device, WriteResult result) implements Message {}
