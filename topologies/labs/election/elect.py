"""Leader election: so far, the first server leads for ever. README.md sets the task."""
import struct

from denet import *

FRAME = struct.Struct("!BI")  # kind, term
HEARTBEAT, ASK, VOTE = 0, 1, 2
HEARTBEAT_USECS = 200_000


def broadcast(kind: int, term: int) -> None:
    for link in range(1, len(linkinfo)):
        if linkinfo[link].linkup:
            write_physical(link, FRAME.pack(kind, term))


class Node:
    def __init__(self) -> None:
        self.term = 1

    def tick(self) -> None:
        measure("leads", self.term)
        broadcast(HEARTBEAT, self.term)
        start_timer(Event.TIMER1, HEARTBEAT_USECS)

    def physical_ready(self, link: int, frame: bytes) -> None:
        kind, term = FRAME.unpack(frame)
        self.term = max(self.term, term)

    def reboot_node(self) -> None:
        set_handler(Event.TIMER1, self.tick)
        set_handler(Event.PHYSICALREADY, self.physical_ready)
        if nodeinfo.nodenumber == 0:
            start_timer(Event.TIMER1, HEARTBEAT_USECS)
