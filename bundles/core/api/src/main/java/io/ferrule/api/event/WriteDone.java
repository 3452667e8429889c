package io.ferrule.api.event;

import io.ferrule.api.point.WriteResult;

/** Ends a {@link WriteRequest} that the sender has claimed. */
public record WriteDone(long id, String device, WriteResult result) implements Message {}
