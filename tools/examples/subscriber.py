"""Prints each window's efficiency and mean hits. Usage: subscriber.py ENDPOINT [COUNT]"""

import itertools
import sys

import numpy as np

import centmon

count = int(sys.argv[2]) if len(sys.argv) > 2 else None
for snapshot in itertools.islice(centmon.snapshots(sys.argv[1]), count):
    hits = snapshot.histogram("hits")  # a hist.Hist of the last window
    if hits.sum():
        mean = np.average(hits.axes[0].centers, weights=hits.values())
        print(f"run {snapshot['run']}: epsilon {snapshot['window']['epsilon']}, {mean:.1f} hits")
