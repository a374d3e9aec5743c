"""YAML, with every value left as the text that was typed."""

from typing import Any

import yaml

from fence_jump.errors import InputError

_MOST_VALUES = 200_000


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
        line = f" in line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"it is not valid YAML{line}: {error.problem}") from None
    except yaml.YAMLError:
        raise InputError("it is not a text file") from None
    except InputError:
        raise
    except (ValueError, KeyError) as error:  # An explicit tag, such as !!int, that does not fit.
        raise InputError(f"it is not valid YAML: {error}") from None
    except RecursionError:
        raise InputError("it is nested too deeply for a parameter file") from None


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
