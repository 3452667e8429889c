package io.ferrule.bacnet.application;

/** A property, and the value or error that reading it gave. */
public record PropertyResult(PropertyRef property, Outcome outcome) {}
