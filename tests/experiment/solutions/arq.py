"""Go-back-N, for the lab on reliable transfer."""
import struct
import zlib

HEADER = struct.Struct("!BI")
DATA, ACK = 0, 1
WINDOW = 12
TIMEOUT = 700_000


def send(kind, seq, payload=b""):
    body = HEADER.pack(kind, seq) + payload
    write_physical(1, body + zlib.crc32(body).to_bytes(4))


class Node:
    def reboot_node(self):
        self.kept, self.oldest, self.expected, self.timer = [], 0, 0, None
        set_handler(Event.APPLICATIONREADY, self.take)
        set_handler(Event.PHYSICALREADY, self.receive)
        set_handler(Event.TIMER1, self.resend)
        enable_application()

    def restart_timer(self):
        stop_timer(self.timer)
        if self.kept:
            self.timer = start_timer(Event.TIMER1, TIMEOUT)

    def take(self, destination, message):
        send(DATA, self.oldest + len(self.kept), message)
        self.kept.append(message)
        if len(self.kept) == 1:
            self.restart_timer()
        if len(self.kept) == WINDOW:
            disable_application()

    def resend(self):
        for offset, message in enumerate(self.kept):
            send(DATA, self.oldest + offset, message)
        self.restart_timer()

    def receive(self, link, frame):
        body = frame[:-4]
        if zlib.crc32(body) != int.from_bytes(frame[-4:]):
            return
        kind, seq = HEADER.unpack_from(body)
        if kind == DATA:
            if seq == self.expected:
                write_application(body[HEADER.size :])
                self.expected += 1
            send(ACK, self.expected)
        elif seq > self.oldest:
            del self.kept[: seq - self.oldest]
            self.oldest = seq
            self.restart_timer()
            enable_application()
