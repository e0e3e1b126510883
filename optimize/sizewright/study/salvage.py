"""Name the faults in a study's TOML, and read on past those whose meaning is clear."""

import json
import re
import tomllib

from sizewright.errors import Mistake
from sizewright.study.lines import ASSIGNMENT, HEADER, key_lines

_MOST_FAULTS = 20
_UNQUOTED = re.compile(r"""([=,\[] *)([-+]?[\d.]+ *[^\W\d_eE][^,\]}"'=]*?|[-+]?[\d.]+ *[°%])(?= *[,\]}])""")


def salvaged(text: str, file: str) -> tuple[str | None, list[Mistake]]:
    """The text with its faulty lines mended or left out, or None if one cannot be; and the faults."""
    lines, faults = text.split("\n"), []
    for _ in range(_MOST_FAULTS):
        text = "\n".join(lines)
        try:
            tomllib.loads(text)
        except ValueError as error:
            place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
            number = int(place[1]) if place and place[1] else len(text.rstrip().split("\n"))
            message = str(error).replace(place[0], "") if place else str(error)
            key, cause, fix, mended = _diagnosis(lines[:number], message)
            faults.append(Mistake(cause, fix, file, number, key))
            if mended is None or mended == lines[number - 1]:
                break
            lines[number - 1] = mended
        else:
            return text, faults
    return None, faults


def _diagnosis(lines: list[str], message: str) -> tuple[str, str, str, str | None]:
    """Key, cause, fix and a mended line, for a fault in the last of these lines."""
    line, cause = lines[-1], f"this is not valid TOML: {message[:1].lower()}{message[1:100]}"
    earlier = key_lines("\n".join(lines[:-1]))
    if (header := HEADER.fullmatch(line)) and "twice" in message:
        first = earlier.get(header[1], "")
        return header[1], f"this table is already opened on line {first}", "move these entries there", None
    assignment = ASSIGNMENT.match(line)
    if assignment is None:
        return "", cause, _general_fix(line, message), None
    headers = (HEADER.fullmatch(each) for each in reversed(lines))
    table = next((f"{each[1]}." for each in headers if each), "")
    name, value = assignment[1], line[assignment.end() :].strip()
    key = table + name.replace('"', "")
    if _is_toml(line):
        if key in earlier:
            return key, f"'{name}' is set twice, first on line {earlier[key]}", "keep one of the two", ""
        return key, cause, "close the list or the text above; a name cannot have both a value and parts", None
    if re.search(r'"[^"]*\\', value) and _is_toml(mended := line.replace("\\", "/")):
        return key, "in double quotes a backslash is no plain character", f"write {mended.strip()}", mended
    value = value.partition(" #")[0].strip()
    if value.startswith(("{", "[")):
        mended = re.sub(r", *}", " }", _UNQUOTED.sub(r'\1"\2"', value))
        mended = re.sub(r"(= *-?\d+),(\d)", r"\1.\2", mended)
    elif value.startswith(('"', "'")):
        mended = json.dumps(value.strip("\"',; "), ensure_ascii=False) if value.count(value[0]) < 3 else ""
    else:
        mended = json.dumps(value, ensure_ascii=False) if value else ""
        cause = f"{value[:40]} is not valid TOML without quotes" if value else "the value is missing"
    if _is_toml(mended := f"{name} = {mended}"):
        return key, cause, f"write {mended[:200]}", mended
    return key, cause, _general_fix(line, message), None


def _general_fix(line: str, message: str) -> str:
    if line.count("{") > line.count("}"):
        return "write { ... } on one line, and close it"
    if "array" in message:
        return "put commas between the entries of a list, text in quotes, and ] at its end"
    if re.match(r"\s*\w+( +\w+)+ *=", line):
        return "a name has no spaces: join its words with _"
    return 'write one name = value on a line, with text in quotes: length = "20 mm"; a comment starts with #'


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except ValueError:
        return False
    return True
