"""Distance vectors, for the lab on routing."""
DATA, VECTOR = 0, 1
FAR = 8
SILENCE = 1_600_000


class Node:
    def reboot_node(self):
        self.heard = {}
        set_handler(Event.TIMER1, self.advertise)
        set_handler(Event.PHYSICALREADY, self.receive)
        start_timer(Event.TIMER1, 1000)
        if nodeinfo.nodetype == NodeType.HOST:
            set_handler(Event.APPLICATIONREADY, self.forward)
            enable_application()

    def usable(self):
        now = current_time_usec()
        return [
            (link, vector)
            for link, (vector, time) in self.heard.items()
            if now - time < SILENCE and linkinfo[link].linkup
        ]

    def route(self, destination, usable):
        """The distance and the link."""
        here = 0 if destination == nodeinfo.address else FAR, 0
        return min([here] + [(vector[destination] + 1, link) for link, vector in usable])

    def forward(self, destination, message, hops=0):
        if destination == nodeinfo.address:
            write_application(message)
            return
        _, link = self.route(destination, self.usable())
        if link and hops < FAR:
            write_physical(link, bytes([DATA, destination, hops + 1]) + message)

    def advertise(self):
        usable = self.usable()
        routes = [self.route(destination, usable) for destination in range(16)]
        for link in range(1, len(linkinfo)):
            if linkinfo[link].linkup:
                vector = [FAR if way == link else distance for distance, way in routes]
                write_physical(link, bytes([VECTOR, 0, 0, *vector]))
        start_timer(Event.TIMER1, 500_000)

    def receive(self, link, frame):
        kind, destination, hops = frame[:3]
        if kind == VECTOR:
            self.heard[link] = frame[3:], current_time_usec()
        else:
            self.forward(destination, frame[3:], hops)
