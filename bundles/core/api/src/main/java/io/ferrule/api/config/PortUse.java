package io.ferrule.api.config;

import java.util.Map;

/**
 * How a plan uses its port. Two plans can share a port if they have the same protocol, different
 * addresses, and the same value for each key that both list in {@code agreed}.
 *
 * @param protocol a display name, such as {@code Modbus slave}
 * @param address as shown to the user, such as {@code unit 1}; empty if the plan cannot share its
 *     port
 * @param agreed keys, with their values, that all users of the port must set alike
 */
public record PortUse(String port, String protocol, String address, Map<String, String> agreed) {
  public PortUse {
    agreed = Map.copyOf(agreed);
  }
}
