"""Raft's election, for the lab on leaders."""
import random
import struct

HEARTBEAT, ALIVE, ASK, VOTE = range(4)
TICK = 100_000
PATIENCE = 1_000_000


class Node:
    def reboot_node(self):
        self.others = (len(linkinfo) - 1) // 2
        self.enter(0, "follower")
        set_handler(Event.TIMER1, self.tick)
        set_handler(Event.PHYSICALREADY, self.receive)
        start_timer(Event.TIMER1, TICK)

    def wait(self):
        self.deadline = current_time_usec() + PATIENCE * (1 + random.random())

    def enter(self, term, role):
        self.term, self.role, self.voted, self.support = term, role, role == "candidate", {}
        self.wait()

    def send(self, links, kind):
        for link in links:
            if linkinfo[link].linkup:
                write_physical(link, struct.pack("!BI", kind, self.term))

    def is_supported(self):
        now = current_time_usec()
        return sum(now - time < PATIENCE for time in self.support.values()) >= self.others

    def tick(self):
        start_timer(Event.TIMER1, TICK)
        if self.role == "leader" and not self.is_supported():
            self.role = "follower"
        if self.role == "leader":
            measure("leads", self.term)
            self.send(range(1, len(linkinfo)), HEARTBEAT)
            self.wait()
        elif current_time_usec() > self.deadline:
            self.enter(self.term + 1, "candidate")
            self.send(range(1, len(linkinfo)), ASK)

    def receive(self, link, frame):
        kind, term = struct.unpack("!BI", frame)
        if term > self.term:
            self.enter(term, "follower")
        if kind == HEARTBEAT:
            if term == self.term:
                self.role, self.voted = "follower", True
                self.wait()
            self.send([link], ALIVE)
        elif term < self.term:
            return
        elif kind == ASK:
            if not self.voted:
                self.send([link], VOTE)
            self.voted = True
        elif self.role == ("candidate" if kind == VOTE else "leader"):
            self.support[link] = current_time_usec()
            if self.is_supported():
                self.role = "leader"
