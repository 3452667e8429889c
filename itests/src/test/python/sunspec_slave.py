"""sunspec_slave.py PORT

A pymodbus slave on this loopback port, with a SunSpec map at 40000: the models 1, 103, 160 (two
inputs) and 213. Every register that is not set here says "not implemented".
"""

import asyncio
import struct
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusTcpServer
from pymodbus.transaction import ModbusSocketFramer


def words(data: bytes) -> list[int]:
    return list(struct.unpack(f">{len(data) // 2}H", data))


def model(number: int, length: int, filler: int, points: dict[int, list[int]]) -> list[int]:
    body = [filler] * length
    for offset, values in points.items():
        body[offset : offset + len(values)] = [value & 0xFFFF for value in values]
    return [number, length, *body]


REGISTERS = [
    *words(b"SunS"),
    *model(1, 66, 0xFFFF, {0: words("Sölar".encode()), 48: words(b"A12345\0\0")}),
    *model(103, 50, 0x8000, {0: [0xFFFF], 4: [-2], 12: [12345, -1], 22: [1, 0, 3], 25: [7], 36: [4]}),
    *model(160, 48, 0xFFFF, {0: [-2, -1, 0, 0], 6: [2], 37: [815]}),
    *model(213, 124, 0xFFFF, {26: words(struct.pack(">f", -1500.5))}),
    0xFFFF,
    0,
]


async def serve(port: int) -> None:
    unit = ModbusSlaveContext(hr=ModbusSequentialDataBlock(40000, REGISTERS), zero_mode=True)
    context = ModbusServerContext({1: unit}, single=False)
    server = ModbusTcpServer(
        context, ModbusSocketFramer, address=("127.0.0.1", port), allow_reuse_address=True
    )
    print("ready", flush=True)
    await server.serve_forever()


asyncio.run(serve(int(sys.argv[1])))
