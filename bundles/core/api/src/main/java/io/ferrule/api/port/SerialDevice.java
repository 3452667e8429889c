package io.ferrule.api.port;

import java.util.Optional;

/**
 * A serial device that is present on this machine.
 *
 * @param path for a port's key {@code device}: a name that survives replugging, where it has one
 * @param description its short name and what it calls itself; text from outside, to be escaped
 * @param port the port that has it open
 */
public record SerialDevice(String path, String description, Optional<String> port) {}
