package io.ferrule.api.event;

/**
 * Asks a driver to send a {@link Declaration}, because the point database has received a message
 * about a device that it does not know.
 */
public record DeclarationWanted(String device) implements Message {}
