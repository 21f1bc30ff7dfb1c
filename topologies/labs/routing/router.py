"""Routing: so far, by flooding. README.md sets the task."""
import struct

from denet import *

HEADER = struct.Struct("!BBI")  # source, destination, sequence number


class Node:
    def __init__(self) -> None:
        self.seen: set[tuple[int, int]] = set()
        self.sent = 0

    def forward(self, arrived_on: int, packet: bytes) -> None:
        source, destination, seq = HEADER.unpack_from(packet)
        if (source, seq) in self.seen:
            return
        self.seen.add((source, seq))
        if destination == nodeinfo.address:
            write_application(packet[HEADER.size :])
            return
        for link in range(1, len(linkinfo)):
            if link != arrived_on and linkinfo[link].linkup:
                write_physical(link, packet)

    def application_ready(self, destination: int, message: bytes) -> None:
        self.sent += 1
        self.forward(0, HEADER.pack(nodeinfo.address, destination, self.sent) + message)

    def reboot_node(self) -> None:
        set_handler(Event.PHYSICALREADY, self.forward)
        if nodeinfo.nodetype == NodeType.HOST:
            set_handler(Event.APPLICATIONREADY, self.application_ready)
            enable_application()
