"""The fenced blocks of a Markdown page."""

import re
from typing import NamedTuple


class Snippet(NamedTuple):
    language: str
    text: str


def snippets(page):
    return [
        Snippet(*found)
        for found in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.S | re.M)
    ]
