"""pymodbus as a master over UDP: modbus_udp_master.py PORT. Prints what it reads."""

import sys

from pymodbus.client import ModbusUdpClient

with ModbusUdpClient("127.0.0.1", port=int(sys.argv[1]), timeout=20, retries=0) as master:
    print("before:", master.read_holding_registers(0, 2, slave=1).registers)
    master.write_register(0, 77, slave=1)
    print("after:", master.read_holding_registers(0, 2, slave=1).registers)
    print("unmapped:", master.read_holding_registers(9, 1, slave=1).exception_code)
