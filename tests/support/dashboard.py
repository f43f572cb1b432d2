"""What the tests of the HTTP server, its formats and its page share."""

import numpy as np

from support.browser import FORMULA, MARKUP, get
from support.program import strict_json
from support.wire import wait_until

HTTP = ("--http", "127.0.0.1:0")

# The trigger "=1+1" is bit 0, and its reference, with a name of markup, bit 1.
AWKWARD_TRIGGERS = f"""
[[trigger]]
name = "{FORMULA}"
bit = 0
[[trigger]]
name = '{MARKUP}#url[x]{{y}}"'
bit = 1
[[efficiency.pairs]]
probe = "{FORMULA}"
reference = '{MARKUP}#url[x]{{y}}"'
"""


def url_of(daemon):
    return daemon.address("dashboard at")


def archived_run(daemon, run):
    """A busy machine answers with 503 until it has added the run up."""
    route = f"{url_of(daemon)}runs/{run}/snapshot.json"
    answer = wait_until(lambda: (answer := get(route)).status != 503 and answer, route)
    assert answer.status == 200, answer.body
    return strict_json(answer.body)


def send_all(sender, events, gain_e=1.0, both_triggers=False, **fields):
    """The whole sample as one batch. Returns its number of events."""
    count = len(events["n_hits"])
    if both_triggers:
        fields |= {"trigger_fired": [3] * count, "trigger_accepted": [3] * count}
    sender.send(events["n_hits"], events["e_sp"] * gain_e, **fields)
    return count


def numpy_plane(events, x_edges, y_edges):
    """The events' counts between the edges, with an overflow at the end of each axis."""
    values = [events[name].astype(np.float32).astype(float) for name in ("n_hits", "e_sp")]
    return np.histogram2d(*values, [[*x_edges, np.inf], [*y_edges, np.inf]])[0]
