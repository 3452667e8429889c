package io.ferrule.api.admin;

import io.ferrule.api.config.Kind.Role;

/**
 * A sort of thing that can be configured now.
 *
 * @param bundle the id of the bundle whose Metatype describes the PID
 */
public record KindInfo(String pid, Role role, long bundle) {}
