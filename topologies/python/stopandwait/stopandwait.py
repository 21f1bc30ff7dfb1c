"""Stop-and-wait: send one message, and repeat it until it is acknowledged."""
import struct
import zlib
from enum import IntEnum

from denet import *

# The kind, the sequence number, and a checksum of those and the payload.
HEADER = struct.Struct("!BBI")


class Kind(IntEnum):
    DATA = 0
    ACK = 1


def send(kind: Kind, seq: int, payload: bytes = b"") -> None:
    checksum = zlib.crc32(bytes([kind, seq]) + payload)
    write_physical(1, HEADER.pack(kind, seq, checksum) + payload)


class Node:
    def __init__(self) -> None:
        self.unacknowledged = b""
        self.timer = 0
        self.sending = 0
        self.expected = 0

    def transmit(self) -> None:
        send(Kind.DATA, self.sending, self.unacknowledged)
        link = linkinfo[1]
        longest_frame = (nodeinfo.maxmessagesize + HEADER.size) * 8e6 / link.bandwidth
        # An acknowledgement may have to queue behind the other end's data.
        self.timer = start_timer(Event.TIMER1, 3 * longest_frame + 2 * link.propagationdelay)

    def application_ready(self, destination: int, message: bytes) -> None:
        self.unacknowledged = message
        disable_application()
        self.transmit()

    def timeout(self) -> None:
        print(f"timeout: sending {self.sending} again")
        self.transmit()

    def physical_ready(self, link: int, frame: bytes) -> None:
        (kind, seq, checksum), payload = HEADER.unpack_from(frame), frame[HEADER.size :]
        if checksum != zlib.crc32(bytes([kind, seq]) + payload):
            return  # Corrupted: the sender will time out.
        if kind == Kind.DATA:
            if seq == self.expected:
                write_application(payload)
                self.expected = 1 - self.expected
            # A duplicate means our last acknowledgement was lost, so it gets one too.
            send(Kind.ACK, seq)
        elif self.unacknowledged and seq == self.sending:
            stop_timer(self.timer)
            self.unacknowledged = b""
            self.sending = 1 - self.sending
            enable_application()

    def reboot_node(self) -> None:
        set_handler(Event.APPLICATIONREADY, self.application_ready)
        set_handler(Event.PHYSICALREADY, self.physical_ready)
        set_handler(Event.TIMER1, self.timeout)
        enable_application()
