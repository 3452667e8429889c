package io.ferrule.api.event;

/** The point database has heard from a device that it does not know. */
public record DeclarationWanted(String device) implements Message {}
