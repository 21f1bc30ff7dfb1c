"""Reliable transfer: so far, right only on a perfect link. README.md sets the task."""
import struct

from denet import *

# Add what you need, such as a sequence number ("H") and a checksum (zlib.crc32 gives an "I").
HEADER = struct.Struct("!B")
DATA, ACK = 0, 1


class Node:
    def application_ready(self, destination: int, message: bytes) -> None:
        kind = DATA
        write_physical(1, HEADER.pack(kind) + message)

    def physical_ready(self, link: int, frame: bytes) -> None:
        (kind,) = HEADER.unpack_from(frame)
        if kind == DATA:
            write_application(frame[HEADER.size :])

    def reboot_node(self) -> None:
        set_handler(Event.APPLICATIONREADY, self.application_ready)
        set_handler(Event.PHYSICALREADY, self.physical_ready)
        enable_application()
