"""The API of a protocol. denet.pyi describes it."""
import enum
import json
import operator

import _core
import _nodes

MIN_MESSAGE_SIZE = 1
MAX_MESSAGE_SIZE = 32768

# In the core's order.
Event = enum.IntEnum(
    "Event",
    "NULL REBOOT SHUTDOWN PHYSICALREADY APPLICATIONREADY KEYBOARDREADY DRAWFRAME LINKSTATE"
    " FRAMECOLLISION PERIODIC UPDATEGUI".split()
    + [f"DEBUG{n}" for n in range(5)]
    + [f"TIMER{n}" for n in range(10)],
    start=0,
)
NodeType = enum.IntEnum("NodeType", "HOST ROUTER MOBILE ACCESSPOINT", start=0)
LinkType = enum.IntEnum("LinkType", "LOOPBACK WAN LAN WLAN", start=0)
nodeinfo = _nodes.nodeinfo
linkinfo = _nodes.linkinfo

_EVENTS = {event.name: event.value for event in Event}
_whole = operator.index


class CnetError(Exception):
    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


def _checked(result):
    """A call that fails gives the error's name."""
    if type(result) is str:
        raise CnetError(result)
    return result


def _number(event) -> int:
    # Each lab's own Event has other numbers.
    try:
        return _EVENTS[event._name_]
    except (AttributeError, KeyError):
        raise TypeError(f"{event!r} is not an Event, such as Event.TIMER1") from None


def _bytes(data, what: str) -> bytes:
    if isinstance(data, bytes):
        return bytes(data)
    raise TypeError(f"{what} must be bytes, not {type(data).__name__}")


def print(*values, sep=" ", end="\n", file=None, flush=False):
    text = (" " if sep is None else sep).join(map(str, values)) + ("\n" if end is None else end)
    if file is None:
        _core.print(text)
    else:
        file.write(text)


def exit(code=None):
    raise SystemExit(code)


current_time_usec = _core.now


def set_handler(event, function):
    number = _number(event)
    handler = function and _nodes.adapted(function, number)
    _checked(_core.set_handler(number, handler is not None))
    _nodes.running.handlers[number] = handler


def start_timer(event, usecs, data=None):
    node = _nodes.running
    if type(usecs) is not int:
        usecs = float(usecs)
    timer = node.last_timer + 1
    node.timers[timer] = _checked(_core.start_timer(_number(event), usecs, timer)), data
    node.last_timer = timer
    return timer


def stop_timer(timer):
    pending = _nodes.running.timers.get(timer)
    if pending is None or pending[0] is None:
        return False
    del _nodes.running.timers[timer]
    return _core.stop_timer(pending[0])


def timer_data(timer):
    try:
        return _nodes.running.timers[timer][1]
    except KeyError:
        raise ValueError(f"timer {timer!r} has expired, or was stopped or never started") from None


def enable_application(node=None):
    return _core.enable_application(None if node is None else _whole(node))


def disable_application(node=None):
    return _core.disable_application(None if node is None else _whole(node))


def write_application(message):
    return _core.write_application(
        message if type(message) is bytes else _bytes(message, "a message")
    )


def _write(link, frame, reliable):
    frame = _bytes(frame, "a frame")
    if _nodes.running.packed:
        _core.fields(_nodes.fields_of(frame))
    return _core.write_physical(_whole(link), frame, reliable)


def write_physical(link, frame):
    if type(link) is int and type(frame) is bytes and not _nodes.running.packed:
        return _core.write_physical(link, frame, False)
    return _write(link, frame, False)


def write_physical_reliable(link, frame):
    if type(link) is int and type(frame) is bytes and not _nodes.running.packed:
        return _core.write_physical(link, frame, True)
    return _write(link, frame, True)


def write_direct(node, frame):
    return _core.write_direct(_whole(node), _bytes(frame, "a frame"))


def carrier_sense(link):
    return _core.carrier_sense(_whole(link))


def set_nic_address(link, address):
    _checked(_core.set_nic_address(_whole(link), int(address.replace(":", ""), 16)))


def set_promiscuous(link, on):
    _checked(_core.set_promiscuous(_whole(link), bool(on)))


def _record(result) -> dict:
    return dict(_checked(result))


def get_node_stats():
    return _record(_core.node_stats())


def get_link_stats(link):
    return _record(_core.link_stats(_whole(link)))


def get_queue_info(link):
    return _record(_core.queue_info(_whole(link)))


def wlan_arrival(link):
    return _checked(_core.wlan_arrival(_whole(link)))


def get_wlan_info(link):
    return _record(_core.wlan_info(_whole(link)))


def set_wlan_info(link, **settings):
    radio = get_wlan_info(link)
    for name in settings.keys() - radio.keys():
        raise TypeError(f"a radio has no setting {name!r}, only {', '.join(radio)}")
    values = [float(value) for value in (radio | settings).values()]
    _checked(_core.set_wlan_info(_whole(link), json.dumps(values, allow_nan=False)))


_RADIO_STATES = ("sleep", "idle", "tx", "rx")


def get_wlan_state(link):
    return _RADIO_STATES[_checked(_core.wlan_state(_whole(link)))]


def set_wlan_state(link, state):
    number = _RADIO_STATES.index(state) if state in _RADIO_STATES else -1
    _checked(_core.set_wlan_state(_whole(link), number))


def get_position():
    return tuple(map(float, _core.position()[:2]))


def get_map_bounds():
    return tuple(map(float, _core.position()[3:5]))


def set_position(x, y):
    return _core.set_position(float(x), float(y))


def get_battery():
    return _checked(_core.battery())


def set_battery(volts, mah):
    _checked(_core.set_battery(float(volts), float(mah)))


def measure(name, value):
    _checked(_core.measure(str(name), float(value), False))


def count(name, amount=1):
    _checked(_core.measure(str(name), float(amount), True))


def get_var(name):
    return _core.variable(str(name))


def set_debug_string(event, label):
    _checked(_core.set_debug_string(_number(event), str(label)))


def set_led(led, colour=""):
    _checked(_core.set_led(_whole(led), str(colour)))


def trace(text):
    _core.trace(f"{text}\n")


__all__ = [name for name in dir() if name[0] != "_" and name not in ("enum", "json", "operator")]
