"""Run a launch file, or work out what it would start, with the real launch packages."""

from types import SimpleNamespace

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription, OpaqueFunction
from launch.launch_description_sources import (
    PythonLaunchDescriptionSource,
    get_launch_description_from_python_launch_file,
)
from launch.utilities import normalize_to_list_of_substitutions, perform_substitutions
from launch_ros.actions import Node
from launch_ros.utilities import evaluate_parameters


def describe(path, **arguments):
    source = PythonLaunchDescriptionSource(str(path))
    return LaunchDescription([IncludeLaunchDescription(source, launch_arguments=arguments.items())])


def expand(path, **arguments):
    """The launch context, and the actions that the file comes to with these arguments."""
    context, actions = LaunchContext(), []
    context.launch_configurations.update(arguments)
    for entity in get_launch_description_from_python_launch_file(str(path)).entities:
        if isinstance(entity, DeclareLaunchArgument):
            assert entity.description != "no description given"
            entity.visit(context)
        else:
            actions += entity.visit(context) if isinstance(entity, OpaqueFunction) else [entity]
    return context, actions


def evaluate(path, **arguments):
    """The nodes that the file would start, by executable. launch_ros keeps these facts private."""
    context, actions = expand(path, **arguments)

    def text(value):
        return perform_substitutions(context, normalize_to_list_of_substitutions(value))

    nodes = {}
    for node in actions:
        if isinstance(node, Node):
            parameters = evaluate_parameters(context, node._Node__parameters)
            nodes[text(node.node_executable)] = SimpleNamespace(
                package=text(node.node_package),
                parameters={key: value for each in parameters for key, value in each.items()},
                remappings={text(old): text(new) for old, new in node._Node__remappings},
                arguments=[text(each) for each in node._Node__arguments or []],
            )
    return nodes
