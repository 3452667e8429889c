"""meter.py PORT

A pymodbus meter with the units 7 and 9, on the loopback port with this number. Its input registers
are laid out as an Eastron SDM630's. Its holding registers are those of a maker who counts from 1,
sends the low word first, and divides by its factors. It prints each write that it gets.
"""

import asyncio
import struct
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusTcpServer

INPUTS = {0: 230.5, 2: 231.25, 4: 229.75, 6: 5.5, 8: 6.25, 10: 4.75, 52: 3712.5, 70: 50.0, 72: 18234.5}


class Unit(ModbusSlaveContext):
    def setValues(self, function: int, address: int, values: list[int]) -> None:
        print("write", function, address, values, flush=True)


def words(value: float) -> list[int]:
    return list(struct.unpack(">2H", struct.pack(">f", value)))


def unit() -> Unit:
    inputs = [0] * 400
    for address, value in INPUTS.items():
        inputs[address : address + 2] = words(value)
    holdings = [0] * 100 + [2304, 4998] + words(12.34)[::-1] + words(8765.4)[::-1] + [0] * 20
    return Unit(hr=ModbusSequentialDataBlock(0, holdings), ir=ModbusSequentialDataBlock(0, inputs), zero_mode=True)


async def serve(port: str) -> None:
    context = ModbusServerContext({7: unit(), 9: unit()}, single=False)
    server = ModbusTcpServer(context, address=("127.0.0.1", int(port)), allow_reuse_address=True)
    print("ready", flush=True)
    await server.serve_forever()


asyncio.run(serve(*sys.argv[1:]))
