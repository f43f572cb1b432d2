"""Prints the time and the memory of each kind of fit, beside the default one's."""

import statistics
import subprocess

from support.program import DATA, PROGRAM, SIM
from validation import period_studies as p
from validation import studies as s


def cost(*words):
    """Seconds, and megabytes."""
    command = ["/usr/bin/time", "-f", "%e %M", PROGRAM, *map(str, words)]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    seconds, kilobytes = map(float, log.split()[-2:])
    return seconds, kilobytes / 1000


def main():
    numbers, gains = p.run_factors(709)
    period = s.saved(p.distorted(numbers, gains))
    event = s.saved({"n_hits": [100], "e_sp": [200], "run": [1], "vertex_z": [0], "rate": [20]})
    cases = {
        "--kernel mixture": (DATA, "--kernel", "mixture"),
        "--method adaptive": (DATA, "--method", "adaptive", "--epsilon", "0.64,0.01"),
        "709 runs": (period, *p.CORRECTED),
    }
    fit = ("fit", "--sim", SIM, "-o", path := s.scratch(".pb"), "--data")
    for name, words in cases.items():
        usual = statistics.median(cost(*fit, DATA)[0] for _ in range(3))
        seconds, megabytes = cost(*fit, *words)
        load = cost("classify", "-c", path, event)[0]
        print(f"{name}: {seconds} s, {seconds / usual:.1f} times the default's {usual} s; ", end="")
        print(f"{megabytes:.0f} MB; loads in {load} s")


if __name__ == "__main__":
    main()
