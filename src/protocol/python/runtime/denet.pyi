"""What a protocol can use. A protocol's modules have all of these names even without importing them."""
from collections.abc import Callable
from enum import IntEnum
from typing import Any, Literal, NoReturn

MIN_MESSAGE_SIZE: int
MAX_MESSAGE_SIZE: int

class Event(IntEnum):
    """A handler gets as many of its event's values as it declares."""
    NULL = 0
    REBOOT = 1
    SHUTDOWN = 2
    PHYSICALREADY = 3  # link, frame
    APPLICATIONREADY = 4  # destination, message
    KEYBOARDREADY = 5  # line
    DRAWFRAME = 6  # frame; returns its label, or the label and a list of (colour, width)
    LINKSTATE = 7  # link
    FRAMECOLLISION = 8  # link
    PERIODIC = 9
    UPDATEGUI = 10
    DEBUG0 = 11
    DEBUG1 = 12
    DEBUG2 = 13
    DEBUG3 = 14
    DEBUG4 = 15
    TIMER0 = 16  # the timer's id
    TIMER1 = 17
    TIMER2 = 18
    TIMER3 = 19
    TIMER4 = 20
    TIMER5 = 21
    TIMER6 = 22
    TIMER7 = 23
    TIMER8 = 24
    TIMER9 = 25

class NodeType(IntEnum):
    HOST = 0
    ROUTER = 1
    MOBILE = 2
    ACCESSPOINT = 3

class LinkType(IntEnum):
    LOOPBACK = 0
    WAN = 1
    LAN = 2
    WLAN = 3

class _LinkInfo:
    linktype: LinkType
    linkup: bool
    bandwidth: int  # bits per second
    propagationdelay: int  # microseconds
    probframeloss: int  # one frame in this many, or 0
    probframecorrupt: int
    mtu: int
    costperbyte: int
    costperframe: int
    nicaddr: str

class _NodeInfo:
    nodenumber: int
    name: str
    nodetype: NodeType
    linkinfo: list[_LinkInfo]
    address: int
    nodecount: int  # 0 unless the topology makes it known
    minmessagesize: int
    maxmessagesize: int
    messagerate: int

nodeinfo: _NodeInfo
linkinfo: list[_LinkInfo]  # link 0 is the loopback

class CnetError(Exception):
    """A call failed. `code` is a name such as ER_BADLINK."""
    code: str
    def __init__(self, code: str) -> None: ...

def print(*values: object, sep: str | None = " ", end: str | None = "\n", file: Any = None, flush: bool = False) -> None:
    """Prints as the running node."""
def exit(code: int | None = None) -> NoReturn:
    """Ends the run."""
def current_time_usec() -> int: ...
def set_handler(event: IntEnum, function: Callable[..., object] | None) -> None: ...
def start_timer(event: IntEnum, usecs: float, data: Any = None) -> int:
    """Returns the timer's id."""
def stop_timer(timer: int | None) -> bool:
    """False if it is not pending."""
def timer_data(timer: int) -> Any:
    """Good until the timer's own handler returns."""
def enable_application(node: int | None = None) -> bool:
    """Lets the application layer offer messages for one address, or for all."""
def disable_application(node: int | None = None) -> bool: ...
def write_application(message: bytes) -> bool:
    """False if the message is refused."""
def write_physical(link: int, frame: bytes) -> bool:
    """False if the link refuses the frame."""
def write_physical_reliable(link: int, frame: bytes) -> bool:
    """Neither lost nor corrupted."""
def write_direct(node: int, frame: bytes) -> bool:
    """Straight to the node with this address."""
def carrier_sense(link: int) -> bool: ...
def set_nic_address(link: int, address: str) -> None:
    """As in "02:00:00:00:00:01"."""
def set_promiscuous(link: int, on: bool) -> None: ...
def get_node_stats() -> dict[str, int]: ...
def get_link_stats(link: int) -> dict[str, int]: ...
def get_queue_info(link: int) -> dict[str, float]: ...
def wlan_arrival(link: int) -> tuple[float, float]:
    """The strength, in dBm, and the angle of the frame that has just arrived."""
def get_wlan_info(link: int) -> dict[str, float]: ...
def set_wlan_info(link: int, **settings: float) -> None: ...
def get_wlan_state(link: int) -> Literal["sleep", "idle", "tx", "rx"]: ...
def set_wlan_state(link: int, state: Literal["sleep", "idle"]) -> None: ...
def get_position() -> tuple[float, float]: ...
def get_map_bounds() -> tuple[float, float]: ...
def set_position(x: float, y: float) -> bool: ...
def get_battery() -> tuple[float, float]:
    """Volts and mAh."""
def set_battery(volts: float, mah: float) -> None: ...
def measure(name: str, value: float) -> None:
    """Records a value of a series, for reports and rubrics."""
def count(name: str, amount: float = 1) -> None:
    """Adds to a counter."""
def get_var(name: str) -> str:
    """One of the node's `var` attributes, or an empty string."""
def set_debug_string(event: IntEnum, label: str) -> None:
    """Labels a debug button."""
def set_led(led: int, colour: str = "") -> None: ...
def trace(text: object) -> None:
    """Adds a line to the trace."""
