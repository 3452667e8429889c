package io.ferrule.polling;

import io.ferrule.api.point.Value;
import org.jspecify.annotations.Nullable;

/**
 * An engineering value to write to a point, already checked against its type and limits.
 *
 * @param <A> the driver's address
 * @param value null for a release, which is given only to a device that supports releases
 */
public record Command<A>(FieldPoint<A> point, @Nullable Value value) {}
