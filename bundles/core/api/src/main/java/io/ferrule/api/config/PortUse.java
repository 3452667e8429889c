package io.ferrule.api.config;

import java.util.Map;

/**
 * How a plan uses its port. Two plans can share one if they have the same protocol, different
 * addresses, and the same value for each key that both want agreed.
 *
 * @param protocol in words, such as {@code Modbus slave}
 * @param address in words, such as {@code unit 1}; empty if it cannot share at all
 * @param agreed keys, with their values, that all users of the port must set alike
 */
public record PortUse(String port, String protocol, String address, Map<String, String> agreed) {
  public PortUse {
    agreed = Map.copyOf(agreed);
  }
}
