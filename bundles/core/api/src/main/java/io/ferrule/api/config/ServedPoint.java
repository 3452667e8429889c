package io.ferrule.api.config;

import io.ferrule.api.point.Access;

/**
 * A point as a server's table offers it.
 *
 * @param point {@code device/name}; empty for a constant
 * @param encoding its form on the wire, such as {@code float32 CDAB}
 */
public record ServedPoint(
    String point, String address, String encoding, Access access, String file, int line) {}
