"""The examples in docs/testing.md, run as its CI example runs them."""

import re
import shlex
from pathlib import Path
from xml.etree import ElementTree

GUIDE = (Path(__file__).parents[2] / "docs" / "testing.md").read_text(encoding="utf-8")


def test_every_example_passes_under_the_ci_examples_command(pytester):
    examples = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)
    pytester.makepyfile(**{f"test_example_{number}": code for number, code in enumerate(examples)})
    (arguments,) = re.findall(r"- run: pytest (.*)", GUIDE)
    assert pytester.runpytest_subprocess(*shlex.split(arguments)).ret == 0
    tested = {case.get("classname") for case in ElementTree.parse(pytester.path / "junit.xml").iter("testcase")}
    assert len(tested) == len(examples)
