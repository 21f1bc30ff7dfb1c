"""Compiles a module, without running it, and can have it report its sites and its frames' fields."""
import ast
import base64
import builtins
import json
import marshal
import sys
import warnings

import denet

EFFECTS = {
    "write_physical": "@send",
    "write_physical_reliable": "@send",
    "write_direct": "@send",
    "write_application": "@deliver",
    "enable_application": "@enable",
    "disable_application": "@disable",
    "start_timer": "@start",
    "stop_timer": "@stop",
}
METHODS = {name for kind in (list, dict, set, str, bytes, int) for name in dir(kind)}
METHODS |= {"popleft", "appendleft", "unpack", "unpack_from"}
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
LOOPS = (ast.For, ast.While)
EXITS = {ast.Return: "return", ast.Continue: "continue", ast.Break: "break"}


def _start(node) -> tuple:
    return node.lineno, node.col_offset


def _end(node) -> tuple:
    return node.end_lineno, node.end_col_offset


def _name(node) -> str | None:
    return getattr(node, "attr", None) or getattr(node, "id", None)


def _call(helper: str, place, *args) -> ast.Call:
    args = [arg if isinstance(arg, ast.AST) else ast.Constant(arg) for arg in args]
    return ast.copy_location(ast.Call(ast.Name(f"__denet_{helper}__", ast.Load()), args, []), place)


def _exit_of(body: list):
    """The statement that every way through `body` ends with, if that leaves it early."""
    last = body[-1] if body else None
    if isinstance(last, ast.If):
        return _exit_of(last.orelse) and _exit_of(last.body)
    return last if type(last) in EXITS or isinstance(last, ast.Raise) else None


class Paths:
    """Finds every site first, since the edits would disturb the tree."""

    def __init__(self, tree: ast.Module, first: int) -> None:
        self.first, self.sites, self.edits = first, [], []
        nodes = list(ast.walk(tree))
        self.parents = {child: node for node in nodes for child in ast.iter_child_nodes(node)}
        self.own = {node.name for node in nodes if isinstance(node, FUNCTIONS)} - set(denet.__all__)
        self.calls = [(node, self._callee(node)) for node in nodes if isinstance(node, ast.Call)]
        self.handlers = {
            _name(call.args[1]): _name(call.args[0]) or ""
            for call, callee in self.calls
            if callee == ".set_handler" and len(call.args) == 2
        }
        for node in sorted((node for node in nodes if hasattr(node, "lineno")), key=_start):
            self._visit(node)
        for edit in self.edits:
            edit()

    def _callee(self, call: ast.Call) -> str:
        name, owner = _name(call.func) or "?", getattr(call.func, "value", None)
        module = getattr(owner, "id", None)
        if name in EFFECTS and (owner is None or module == "denet"):
            return EFFECTS[name]
        is_foreign = hasattr(builtins, name) if owner is None else name in METHODS
        is_library = module == "denet" or module in sys.stdlib_module_names
        return f".{name}" if is_library or (is_foreign and name not in self.own) else name

    def _around(self, node, kinds):
        while (node := self.parents.get(node)) and not isinstance(node, kinds):
            pass
        return node

    def _calls(self, function, start: tuple, end: tuple) -> list[str]:
        return list(dict.fromkeys(
            callee for call, callee in self.calls
            if start <= _start(call) and _end(call) <= end and self._around(call, FUNCTIONS) is function
        ))

    def _add(self, node, **details) -> int:
        details = {name: value for name, value in details.items() if value is not None}
        self.sites.append(details | {"line": node.lineno, "column": node.col_offset + 1})
        return self.first + len(self.sites)

    def _run_first(self, body: list, place, site: int, before=None) -> None:
        step = ast.copy_location(ast.Expr(_call("step", place, site)), place)
        self.edits.append(lambda: body.insert(body.index(before) if before else 0, step))

    def _arms(self, node, arms: list[tuple[str, list]]) -> list[int]:
        function = self._around(node, FUNCTIONS)

        def reach(body: list) -> tuple:
            leaves = _exit_of(body)
            kinds = LOOPS if isinstance(leaves, (ast.Continue, ast.Break)) else FUNCTIONS
            return _end(leaves and self._around(leaves, kinds) or node)

        earliest = min(reach(body) for _, body in arms)
        return [
            self._add(
                node, kind="arm", decision=node.lineno * 1000 + node.col_offset, choice=choice,
                # One that only raises is there for what should never happen.
                bodyLine=body[0].lineno if body and not isinstance(_exit_of(body), ast.Raise) else None,
                skips=[
                    callee for _, other in arms if other and other is not body
                    for callee in self._calls(function, _start(other[0]), _end(other[-1]))
                ] + self._calls(function, earliest, reach(body)),
            )
            for choice, body in arms
        ]

    def _visit(self, node) -> None:
        if isinstance(node, FUNCTIONS):
            # A placeholder for a call of the API is never meant to run.
            if node.name in denet.__all__ and isinstance(self.parents[node], ast.Module):
                return
            calls = self._calls(node, _start(node), _end(node))
            site = self._add(node, kind="function", name=node.name, calls=calls, handles=self.handlers.get(node.name))
            step = ast.copy_location(ast.Expr(_call("step", node, site)), node)
            self.edits.append(lambda: node.body.insert(ast.get_docstring(node) is not None, step))
        elif isinstance(node, ast.If):
            arms = [("true", node.body), ("false", node.orelse)]
            for (_, body), site in zip(arms, self._arms(node, arms)):
                self._run_first(body, node, site)
        elif isinstance(node, ast.Match):
            arms = [(f"case {ast.unparse(case.pattern)}", case.body) for case in node.cases]
            last = node.cases[-1]
            if last.guard or not isinstance(last.pattern, ast.MatchAs) or last.pattern.pattern:
                arms.append(("default", []))
                self.edits.append(lambda: node.cases.append(ast.match_case(ast.MatchAs(), None, arms[-1][1])))
            for (_, body), site in zip(arms, self._arms(node, arms)):
                self._run_first(body, node, site)
        elif isinstance(node, LOOPS):
            common = {"kind": "arm", "decision": node.lineno * 1000 + node.col_offset, "isLoop": True}
            skips = self._calls(self._around(node, FUNCTIONS), _start(node.body[0]), _end(node.body[-1]))
            self._run_first(node.body, node, self._add(node, **common, choice="true", bodyLine=node.body[0].lineno, skips=[]))
            self._run_first(node.orelse, node, self._add(node, **common, choice="false", skips=skips))
        elif type(node) in EXITS:
            holder = self.parents[node]
            body = next(part for _, part in ast.iter_fields(holder) if isinstance(part, list) and node in part)
            self._run_first(body, node, self._add(node, kind="exit", word=EXITS[type(node)]), before=node)
        elif isinstance(node, ast.Call) and (callee := self._callee(node))[0] != ".":
            site = self._add(node, kind="call", callee=callee)
            # After its arguments, which may hold calls of their own.
            if node.keywords:
                last = node.keywords[-1]
                self.edits.append(lambda: setattr(last, "value", _call("pass", node, last.value, site)))
            else:
                self.edits.append(lambda: node.args.append(ast.Starred(_call("pass", node, (), site), ast.Load())))


def _field_name(node) -> str:
    if isinstance(node, ast.Call) and len(node.args) == 1 and _name(node.func) in ("len", "int"):
        return "length" if _name(node.func) == "len" else _field_name(node.args[0])
    if isinstance(node, ast.Attribute) and node.attr == "value":
        return _field_name(node.value)
    name = _name(node) or "field"
    # A constant says what the field holds this time, not what it is.
    return "field" if name.isupper() else name


def _name_fields(tree: ast.Module) -> list:
    """Finds the calls before sites are added, and gives the edits to make afterwards."""
    def edit(call: ast.Call, names: tuple) -> None:
        call.args[:0] = [ast.Constant(names), call.func]
        call.func = ast.Name("__denet_pack__", ast.Load())

    return [
        lambda call=call, names=tuple(map(_field_name, call.args)): edit(call, names)
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and _name(call.func) == "pack" and call.args and not call.keywords
    ]


def _imports(tree: ast.Module, package: str) -> list[str]:
    """Every module that it could be asking for."""
    names = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = package.split(".")[: len(package.split(".")) - node.level + 1] if node.level else []
            module = ".".join(filter(None, [*base, node.module]))
            names += [module, *(f"{module}.{alias.name}" for alias in node.names)]
    return names


def compile_module(source: bytes, file: str, package: str, sites_before: int | None, fields: bool) -> str:
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", SyntaxWarning)
            tree = ast.parse(source, file)
            imports = _imports(tree, package)
            edits = _name_fields(tree) if fields else []
            sites = [] if sites_before is None else Paths(tree, sites_before).sites
            for edit in edits:
                edit()
            code = compile(ast.fix_missing_locations(tree), file, "exec", dont_inherit=True)
    except SyntaxError as error:
        place = {"line": error.lineno or 1, "column": error.offset if (error.offset or 0) > 0 else None}
        return json.dumps({"problem": {"message": f"{type(error).__name__}: {error.msg}"} | place})
    except (ValueError, RecursionError, MemoryError) as error:
        return json.dumps({"problem": {"message": str(error) or "it is nested too deeply", "line": 1}})
    return json.dumps({
        "code": base64.b64encode(marshal.dumps(code)).decode(),
        "imports": imports,
        "sites": sites,
        "warnings": [{"message": str(each.message), "line": each.lineno} for each in caught],
    })
