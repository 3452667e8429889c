package io.ferrule.modbus.bridge.line;

import io.ferrule.api.port.Lease;
import io.ferrule.modbus.bridge.status.BridgeReporter;
import io.ferrule.modbus.link.AdapterEchoState;
import io.ferrule.modbus.link.OpenRequests;

/** What all the exchanges of one bridge share. Use it on the line's loop. */
record LineContext(
    Lease lease,
    LineSettings settings,
    OpenRequests openRequests,
    AdapterEchoState adapter,
    BridgeReporter reporter) {}
