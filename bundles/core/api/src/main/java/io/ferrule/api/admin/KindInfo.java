package io.ferrule.api.admin;

import io.ferrule.api.config.Kind.Role;

/**
 * A type of port, device or server that can be configured, because its bundle is running.
 *
 * @param bundle the id of the bundle whose Metatype describes the PID
 */
public record KindInfo(String pid, Role role, long bundle) {}
