package io.ferrule.api.point;

import org.jspecify.annotations.Nullable;

/**
 * One value for one point.
 *
 * @param value null releases the gateway's command, on a device that supports releases
 */
public record Write(String point, @Nullable Value value) {}
