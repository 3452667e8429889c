package io.ferrule.api.admin;

import io.ferrule.api.config.Kind.Role;
import java.util.Optional;

/**
 * What to export: the gateway, one port with all that uses it, one device or one server.
 *
 * @param role empty for the whole gateway
 */
public record Scope(Optional<Role> role, String name) {
  public static final Scope GATEWAY = new Scope(Optional.empty(), "");

  public static Scope of(Role role, String name) {
    return new Scope(Optional.of(role), name);
  }
}
