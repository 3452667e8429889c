"""modbus_slave.py FRAMING WHERE

A pymodbus slave with the units 1 and 7, on a serial device or on the loopback port with this
number. Each area has 200 addresses: holding register n is 1000+n, input register n is 2000+n, odd
coils are on, and so is every third discrete input.
"""

import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer, ModbusUdpServer
from pymodbus.transaction import ModbusAsciiFramer, ModbusRtuFramer, ModbusSocketFramer

FRAMERS = {"rtu": ModbusRtuFramer, "ascii": ModbusAsciiFramer, "tcp": ModbusSocketFramer}
ADDRESSES = range(200)


def unit() -> ModbusSlaveContext:
    return ModbusSlaveContext(
        hr=ModbusSequentialDataBlock(0, [1000 + n for n in ADDRESSES]),
        ir=ModbusSequentialDataBlock(0, [2000 + n for n in ADDRESSES]),
        co=ModbusSequentialDataBlock(0, [n % 2 == 1 for n in ADDRESSES]),
        di=ModbusSequentialDataBlock(0, [n % 3 == 0 for n in ADDRESSES]),
        zero_mode=True,
    )


async def serve(framing: str, where: str) -> None:
    context = ModbusServerContext({1: unit(), 7: unit()}, single=False)
    if where.startswith("/"):
        server = ModbusSerialServer(context, FRAMERS[framing], port=where, baudrate=9600)
        await server.start()
    elif framing == "udp":
        server = ModbusUdpServer(context, ModbusSocketFramer, address=("127.0.0.1", int(where)))
    else:
        address = ("127.0.0.1", int(where))
        server = ModbusTcpServer(context, FRAMERS[framing], address=address, allow_reuse_address=True)
    print("ready", flush=True)
    await server.serve_forever()


asyncio.run(serve(*sys.argv[1:]))
