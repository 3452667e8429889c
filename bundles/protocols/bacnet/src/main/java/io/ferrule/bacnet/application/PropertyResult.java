package io.ferrule.bacnet.application;

/** A property, and what came of reading it. */
public record PropertyResult(PropertyRef property, Outcome outcome) {}
