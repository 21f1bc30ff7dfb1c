"""The nodes of one interpreter: their modules and handlers, and which of them is running."""
import importlib.machinery
import inspect
import marshal
import random
import sys
import types

import _core

REBOOT, PHYSICAL, APPLICATION, KEYBOARD, DRAW, LINK_STATE, COLLISION, TIMER0 = 1, 3, 4, 5, 6, 7, 8, 16
VALUES = {PHYSICAL: 2, APPLICATION: 2, KEYBOARD: 1, DRAW: 1, LINK_STATE: 1, COLLISION: 1}
# The labs' protocols define some of these as placeholders, which their simulator replaces.
REPLACED = """nodeinfo linkinfo print exit current_time_usec enable_application disable_application
    set_handler start_timer stop_timer timer_data write_physical write_physical_reliable
    write_application carrier_sense wlan_arrival get_position set_position""".split()


class ProgramError(Exception):
    """A mistake that no line of the protocol's can be blamed for."""


def _one_in(chance: float) -> int:
    return round(1 / chance) if chance else 0


def _link_property(name: str, convert=lambda value: value) -> property:
    return property(lambda link: convert(_core.link_value(link._number, name)))


class LinkInfo:
    def __init__(self, number: int, linktype) -> None:
        self._number = number
        self.linktype = linktype

    linkup = _link_property("Up", bool)
    bandwidth = _link_property("Bandwidth")
    propagationdelay = _link_property("PropagationDelay")
    probframeloss = _link_property("Loss", _one_in)
    probframecorrupt = _link_property("Corruption", _one_in)
    mtu = _link_property("Mtu")
    costperbyte = _link_property("CostPerByte")
    costperframe = _link_property("CostPerFrame")
    nicaddr = _link_property("NicAddress", lambda value: value.to_bytes(6).hex(":"))


class NodeInfo:
    minmessagesize = property(lambda _: _core.node_value("MinMessageSize"))
    maxmessagesize = property(lambda _: _core.node_value("MaxMessageSize"))
    messagerate = property(lambda _: _core.node_value("MessageRate"))


class Program:
    def __init__(self, main: str) -> None:
        self.main = main
        # By module: its code, its file, and whether it is a package.
        self.sources: dict[str, tuple[types.CodeType, str, bool]] = {}
        # Used only if its nodes share their globals.
        self.modules: dict[str, types.ModuleType] = {}


class Node:
    def __init__(self, program: Program, modules: dict) -> None:
        self.program = program
        self.modules = modules
        self.instance = None
        self.info = {}
        self.links = []
        self.handlers = {}
        # By the protocol's id: the core's id, or None once it has expired, and the data.
        self.timers = {}
        self.last_timer = 0
        self.random = None
        self.packed = {}


# One object each, however a protocol came by it, that always shows the running node.
nodeinfo = NodeInfo()
linkinfo = []
running = Node(Program(""), {})
nodes: dict[int, Node] = {}
programs: list[Program] = []
files: set[str] = set()
# What the protocols' modules hide in sys.modules, or None.
hidden = {}
fields_of = None


class Importer:
    """Gives the running node the modules that were built for it."""

    @staticmethod
    def find_spec(name, path=None, target=None):
        if name not in running.program.sources:
            return None
        _, file, is_package = running.program.sources[name]
        spec = importlib.machinery.ModuleSpec(name, Importer, origin=file, is_package=is_package)
        spec.has_location = True
        return spec

    @staticmethod
    def create_module(spec):
        return None

    @staticmethod
    def exec_module(module):
        name = module.__spec__.name
        running.modules[name] = module
        try:
            exec(running.program.sources[name][0], vars(module))
        except BaseException:
            del running.modules[name]
            raise


def _own_random() -> random.Random:
    if running.random is None:
        running.random = random.Random(_core.seed())
    return running.random


class NodeRandom(random.Random):
    """Behind the module `random`, so that nodes draw the same whether or not they share it."""

    def __init__(self) -> None:
        pass

    def random(self):
        return _own_random().random()

    def getrandbits(self, count):
        return _own_random().getrandbits(count)

    def seed(self, a=None, version=2):
        _own_random().seed(_core.seed() if a is None else a, version)

    def getstate(self):
        return _own_random().getstate()

    def setstate(self, state):
        _own_random().setstate(state)

    def gauss(self, mu=0.0, sigma=1.0):
        return _own_random().gauss(mu, sigma)


def add_program(main: str) -> None:
    programs.append(Program(main))


def add_module(name: str, code: bytes, file: str, is_package: bool) -> None:
    programs[-1].sources[name] = marshal.loads(code), file, is_package
    hidden.setdefault(name, sys.modules.get(name))
    files.add(file)


def _enter(node: Node) -> None:
    global running
    if node.modules is not running.modules:
        for name, original in hidden.items():
            own = node.modules.get(name) if name in node.program.sources else original
            if own is None:
                sys.modules.pop(name, None)
            else:
                sys.modules[name] = own
    running = node
    nodeinfo.__dict__ = node.info
    linkinfo[:] = node.links


def _arity(function) -> int:
    if inspect.iscoroutinefunction(function) or inspect.isgeneratorfunction(function):
        raise TypeError(f"{function.__name__} would never run: a handler cannot wait or yield")
    plain = getattr(function, "__func__", function)
    if type(plain) is types.FunctionType and not plain.__code__.co_flags & inspect.CO_VARARGS:
        return plain.__code__.co_argcount - (plain is not function)
    if not callable(function):
        raise TypeError(f"a handler must be a function, not {type(function).__name__}")
    kinds = [each.kind for each in inspect.signature(function).parameters.values()]
    positional = inspect.Parameter.POSITIONAL_OR_KEYWORD
    return 2 if inspect.Parameter.VAR_POSITIONAL in kinds else sum(k <= positional for k in kinds)


def adapted(function, event: int) -> tuple:
    """A handler, and how many of its event's values it takes."""
    return function, min(_arity(function), 1 if event >= TIMER0 else VALUES.get(event, 0))


def _member(name: str, number: int):
    """From the lab's own defs.py if there is one, since protocols compare with that."""
    ours = getattr(sys.modules["denet"], name)(number)
    theirs = getattr(running.modules.get("defs"), name, None)
    return getattr(theirs, ours.name, ours)


def boot(number, program, shares, name, node_count, link_kinds, entry, args) -> None:
    program = programs[program]
    replacement = number in nodes and nodes[number].handlers.get(REBOOT)
    if replacement:
        node = nodes[number]
        node.handlers, node.timers = {REBOOT: replacement}, {}
        _enter(node)
        replacement[0]()
        return
    node = nodes[number] = Node(program, program.modules if shares else {})
    _enter(node)
    if "defs" in program.sources:
        importlib.import_module("defs")
    node.links += [LinkInfo(at, _member("LinkType", kind)) for at, kind in enumerate(link_kinds)]
    linkinfo[:] = node.links
    node.info.update(
        nodenumber=number,
        name=name,
        nodetype=_member("NodeType", _core.node_value("Kind")),
        linkinfo=node.links,
        address=_core.node_value("Address"),
        nodecount=node_count,
    )
    module = importlib.import_module(program.main)
    if hasattr(module, "Node"):
        for each in vars(module).keys() & REPLACED:
            setattr(module, each, getattr(sys.modules["denet"], each))
    if not inspect.isclass(getattr(module, "Node", None)):
        raise ProgramError(f"{module.__file__} has no class Node")
    if not callable(getattr(module.Node, entry, None)):
        raise ProgramError(f"the class Node in {module.__file__} has no method {entry}")
    node.instance = module.Node()
    method = getattr(node.instance, entry)
    method(*[list(args)][: _arity(method)])


def dispatch(number: int, event: int, first, second):
    node = nodes[number]
    if node is not running:
        _enter(node)
    function, count = node.handlers[event]
    if count == 2:
        function(first, second)
    elif event >= TIMER0:
        node.timers[first] = None, node.timers[first][1]
        function(first) if count else function()
        del node.timers[first]
    elif event == DRAW:
        _draw(function(first) if count else function())
    elif count:
        function(first)
    else:
        function()


def _draw(drawing) -> None:
    if drawing is not None:
        label, fields = (drawing, []) if isinstance(drawing, str) else drawing
        _core.draw(str(label), *[part for colour, width in fields for part in (str(colour), float(width))])
