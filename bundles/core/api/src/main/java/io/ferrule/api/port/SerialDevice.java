package io.ferrule.api.port;

import java.util.Optional;

/**
 * A serial device that is present on this machine.
 *
 * @param path the value for a port's key {@code device}; if possible, a name that stays the same
 *     when the adapter is plugged in again
 * @param description its short name and the product name that it reports; text from outside, to be
 *     escaped
 * @param port the port that has it open
 */
public record SerialDevice(String path, String description, Optional<String> port) {}
