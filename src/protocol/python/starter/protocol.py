"""Sends each message as one frame, and delivers each frame that arrives."""
from denet import Event, enable_application, set_handler, write_application, write_physical

LINK = 1  # Link 0 is the loopback.


class Node:
    def application_ready(self, destination: int, message: bytes) -> None:
        print(f"sending {len(message)} bytes")
        write_physical(LINK, message)

    def physical_ready(self, link: int, frame: bytes) -> None:
        print(f"received {len(frame)} bytes")
        if not write_application(frame):
            raise RuntimeError("the application layer refused a message")

    def reboot_node(self) -> None:
        """Runs on each node as it starts."""
        set_handler(Event.APPLICATIONREADY, self.application_ready)
        set_handler(Event.PHYSICALREADY, self.physical_ready)
        enable_application()
