"""YAML, with every value left as the text that was typed."""

import re
from typing import Any

import yaml

from fence_jump.errors import InputError

_MOST_VALUES = 200_000
#: How a line looks, and what is then wrong with it.
_SLIPS = {
    r" *\t": "it is indented with a tab, and YAML takes only spaces",
    r"[^#]*\t": "it has a tab, and YAML takes only spaces",
    r"\s*(//|/\*\s|;)": "a comment begins with #",
    r"\s*[\w/*]+\s*=": "a name is followed by a colon, not by =",
    r"\s*[\w/*]+:[^\s:][^:]*$": "a space must follow the colon",
    r"\s*[\w/*]+\s*$": "a colon must follow the name",
    r"\s*\*+[/:]": "a name that begins with * needs a / before it",
}


class _TextLoader(yaml.SafeLoader):
    """YAML 1.1 would read 010 as eight and 1:30 as ninety. The settings parse their own text."""


_TextLoader.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in resolvers if tag.endswith((":null", ":merge"))]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}


def read_yaml(text: str) -> Any:
    try:
        loader = _TextLoader(text)
        root = loader.get_single_node()
        if root is None:
            return None
        _check(root)
        return loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        raise InputError(f"it is not valid YAML{_cause(error, text)}") from None
    except yaml.YAMLError:
        raise InputError("it is not a text file") from None
    except InputError:
        raise
    except (ValueError, KeyError) as error:  # An explicit tag, such as !!int, that does not fit.
        raise InputError(f"it is not valid YAML: {error}") from None
    except RecursionError:
        raise InputError("it is nested too deeply for a parameter file") from None


def _cause(error: yaml.MarkedYAMLError, text: str) -> str:
    """PyYAML says where it gave up, which is often a line after the slip, and in its own terms."""
    if error.problem_mark is None:
        return f": {error.problem}"
    lines = dict(enumerate(text.splitlines(), start=1))
    last = error.problem_mark.line + 1
    begun = error.context_mark.line + 1 if error.context_mark else last
    context, problem = error.context or "", error.problem or ""
    if "quoted scalar" in context and "end of stream" in problem:
        return f" in line {begun}: a quote is not closed"
    suspects = [begun] if "simple key" in context else [last]
    if "mapping values" in problem:  # A line without its colon runs on into the next.
        earlier = [n for n in lines if n < last and lines[n].strip()[:1] not in ("", "#")]
        suspects += earlier[-1:]
    for number in suspects:
        for slip, cause in _SLIPS.items():
            if re.match(slip, lines.get(number, "")):
                return f" in line {number}: {cause}"
    if "flow" in context:
        return f" in line {last}: a comma or a closing bracket is missing, here or before"
    if "mapping values" in problem or "<block mapping start>" in problem:
        return f" in line {last}: the indentation is uneven here, or a value has a colon in it"
    if "single document" in context:
        return f" in line {last}: --- begins a second document, and a file can hold only one"
    return f" in line {last}: {problem}"


def _check(root: yaml.Node) -> None:
    """Refuse a key given twice, and aliases that multiply the content, before any is built."""
    pending = [root]
    for _ in range(_MOST_VALUES):
        if not pending or len(pending) > _MOST_VALUES:
            break
        node = pending.pop()
        if isinstance(node, yaml.SequenceNode):
            pending += node.value
        elif isinstance(node, yaml.MappingNode):
            seen = set()
            for key, value in node.value:
                if not isinstance(key, yaml.ScalarNode):
                    raise InputError(f"the key in line {key.start_mark.line + 1} is not a name")
                if key.value in seen:
                    raise InputError(
                        f"{key.value} is given twice, in line {key.start_mark.line + 1}"
                    )
                seen.add(key.value)
                pending.append(value)
    if pending:
        raise InputError(f"its aliases or lists expand to more than {_MOST_VALUES:,} values")
