package io.ferrule.polling;

import io.ferrule.api.point.Value;
import org.jspecify.annotations.Nullable;

/**
 * An engineering value for a point, already checked against its type and limits.
 *
 * @param <A> the driver's address
 * @param value null to release, which only a device that knows releases is given
 */
public record Command<A>(FieldPoint<A> point, @Nullable Value value) {}
