"""Asks a BACnet server at two addresses at once, and prints where each reply came from."""

import socket

ADDRESSES = ["192.0.2.1", "192.0.2.2"]
READ_DEVICE_NAME = "81 0A 00 11 01 04 00 05 {:02X} 0C 0C 02 3F FF FF 19 4D"

with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as client:
    client.bind(("127.0.0.1", 0))
    client.settimeout(60)
    for invoke_id, address in enumerate(ADDRESSES):
        client.sendto(bytes.fromhex(READ_DEVICE_NAME.format(invoke_id)), (address, 47808))
    for _ in ADDRESSES:
        reply, (source, _) = client.recvfrom(1500)
        print(f"asked {ADDRESSES[reply[7]]}, answered from {source}")
