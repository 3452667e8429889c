package io.ferrule.s7;

/** A station that answers on a port as an S7-200 does. */
public record Station(String port, int address, Timing timing, Cpu cpu) {}
