"""Boolean networks, as BoolNet writes them. The models are the fixed points."""

import re
from dataclasses import dataclass, field
from typing import TypeAlias

from allsat2 import Formula, InputError
from allsat2.plugin import Circuit, InputFile, quote
from allsat2_plugins.readers.common import END_OF_FILE_MARK

_Token: TypeAlias = tuple[int | None, str, int]  # A function has its wire already.

_HEADER = re.compile(r"(?i)\s*targets\s*,\s*(?:factors|functions)\s*(,.*)?")
_TARGET = re.compile(r"\s*([\w.]+)\s*,")
_TOKEN = re.compile(r"([\w.]+)(\s*\()?|&&?|\|\|?|\S")
_KINDS = {"!": "not", "&": "and", "&&": "and", "|": "or", "||": "or", "(": "(", ")": ")"}
_CONSTANTS = {"0": False, "false": False, "1": True, "true": True}
_WITH_A_NUMBER = "sumgt", "sumlt", "sumis"
_FUNCTIONS = "all", "any", "maj", *_WITH_A_NUMBER
_PROBABILISTIC = "probabilistic networks are not supported"


def read(file: InputFile) -> Formula:
    rules = _rules(file)
    circuit = Circuit(file.check)
    targets = {name: circuit.input(name) for name in rules}
    demands: list[int] = []
    for name, (line, text, start) in rules.items():
        value = _Rule(file, circuit, targets, line, text).wire(start)
        demands += circuit.any_of([-targets[name], value]), circuit.any_of([targets[name], -value])
    return circuit.formula(circuit.all_of(demands))


def _rules(file: InputFile) -> dict[str, tuple[int, str, int]]:
    """By target: the line, its text, and where the function starts."""
    rules: dict[str, tuple[int, str, int]] = {}
    for number, line in file.lines():
        text = line.partition("#")[0].strip(END_OF_FILE_MARK)
        if not text.strip():
            continue
        if not rules and (header := _HEADER.fullmatch(text)):
            if header[1]:
                raise file.error(f"{quote(header[1][1:].strip())}: {_PROBABILISTIC}", number)
        elif not (target := _TARGET.match(text)):
            raise file.error(f"expected a rule like 'a, b & !c', found {quote(text)}", number)
        elif target[1] in ("0", "1"):
            raise file.error(f"the constant {target[1]} cannot have a rule", number)
        elif target[1] in rules:
            first = rules[target[1]][0]
            raise file.error(f"{quote(target[1])} has had a rule on line {first}", number)
        else:
            rules[target[1]] = number, text, target.end()
    if not rules:
        raise file.error("there is no rule")
    return rules


@dataclass
class _Call:
    """A function whose parenthesis is still open. The whole rule is one without a name."""

    name: str
    start: int
    arguments: list[int] = field(default_factory=list)
    tokens: list[_Token] = field(default_factory=list)  # of the next argument
    depth: int = 0  # of the parentheses among those


class _Rule:
    def __init__(
        self, file: InputFile, circuit: Circuit, targets: dict[str, int], line: int, text: str
    ) -> None:
        self._file, self._circuit, self._targets = file, circuit, targets
        self._line, self._text = line, text

    def wire(self, start: int) -> int:
        calls = [call := _Call("", start)]
        for match in _TOKEN.finditer(self._text, start):
            word, at = match[1] or match[0], match.start()
            if match[2]:
                calls.append(call := _Call(self._function(word), at))
            elif match[1]:
                call.tokens.append((None, word, at))
            elif word == "," and call.name and not call.depth:
                call.arguments.append(self._argument(call))
            elif word == ")" and call.name and not call.depth:
                done, call = calls.pop(), calls[-1]
                call.tokens.append((self._result(done), done.name, done.start))
            elif word in _KINDS:
                call.depth += (word == "(") - (word == ")")
                call.tokens.append((None, word, at))
            else:
                raise self._stray(word)
        if call.name:
            raise self._error(f"the parenthesis of {quote(call.name)} is not closed")
        return self._argument(call)

    def _argument(self, call: _Call) -> int:
        tokens, call.tokens = call.tokens, []
        if not tokens:
            raise self._error("an expression is missing; a variable without a line is free")
        known = ((wire or self._kind(word), word, at) for wire, word, at in tokens)
        return self._file.expression(self._circuit, self._text, self._line, known)

    def _kind(self, word: str) -> str | int:
        if word in _KINDS:
            return _KINDS[word]
        if word in self._targets or word.lower() not in _CONSTANTS:
            if word not in self._targets and not word.strip("0123456789."):
                raise self._error(f"{quote(word)} is neither a name nor one of the values 0 and 1")
            return self._circuit.input(word)
        return self._circuit.all_of([]) * (1 if _CONSTANTS[word.lower()] else -1)

    def _function(self, word: str) -> str:
        if word.lower() not in _FUNCTIONS:
            known = ", ".join(_FUNCTIONS)
            raise self._error(f"the function {quote(word)} is not supported; {known} are")
        return word.lower()

    def _result(self, call: _Call) -> int:
        circuit, wires = self._circuit, call.arguments
        if call.name not in _WITH_A_NUMBER:
            wires.append(self._argument(call))
            least = {"all": len(wires), "any": 1, "maj": len(wires) // 2 + 1}[call.name]
            return circuit.at_least(wires, least)
        last = " ".join(word for _, word, _ in call.tokens)
        if not wires or not re.fullmatch("[0-9]{1,18}", last):
            raise self._error(f"{call.name} takes some expressions, and then a number")
        if call.name == "sumgt":
            return circuit.at_least(wires, int(last) + 1)
        if call.name == "sumlt":
            return circuit.at_most(wires, int(last) - 1)
        both = circuit.at_least(wires, int(last)), circuit.at_most(wires, int(last))
        return circuit.all_of(both)

    def _stray(self, sign: str) -> InputError:
        if sign == "[":
            return self._error("time delays, like a[-1], are not supported")
        if sign == ",":
            return self._error(f"a rule has only one comma; {_PROBABILISTIC}")
        return self._error(f"{quote(sign)} is neither !, & or |, nor a part of a name")

    def _error(self, cause: str) -> InputError:
        return self._file.error(cause, self._line)
