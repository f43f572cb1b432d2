"""The bridge's rate beside a ROOT loop that only deserialises the same messages."""

import re
import statistics
import struct
import subprocess
import tempfile
import time
from pathlib import Path

import zmq

ROOT = Path(__file__).resolve().parents[2]
EVENTS = 50_000
LOOP = f"""
#include "{ROOT}/tools/cli/bridge/worker.C"
void loop() {{
  std::vector<std::string> messages;
  for (std::string message; bridge::receive(message);) messages.push_back(message);
  bridge::deserialise(messages[0]);
  TStopwatch watch;
  for (std::string& message : messages) bridge::deserialise(message);
  printf("rate %f\\n", messages.size() / watch.RealTime());
}}"""


def run_root(macro: str, folder: Path, given: bytes = b"") -> str:
    command = ["root", "-l", "-b", "-q", macro]
    return subprocess.check_output(command, cwd=folder, input=given).decode()


def bridge_rate(messages: list[bytes]) -> float:
    context: zmq.Context[zmq.Socket[bytes]] = zmq.Context()
    daq, listener = context.socket(zmq.PUSH), context.socket(zmq.SUB)
    listener.subscribe("")
    listener.rcvtimeo = 60_000
    ends = []
    for socket in (daq, listener):
        ends.append(f"tcp://127.0.0.1:{socket.bind_to_random_port('tcp://127.0.0.1')}")
    command = [f"{ROOT}/build/bin/centmon", "root", "bridge", "--pull", "--from", ends[0]]
    formulas = ["--define", "n_hits=sums.X()", "--define", "e_sp=Sum$(modules)"]
    with subprocess.Popen([*command, "--to", f">{ends[1]}", *formulas]) as bridge:
        try:
            daq.send(messages[0])
            while not listener.poll(500):
                daq.send(messages[0])
            start = time.perf_counter()
            for message in messages:
                daq.send(message)
            while struct.pack("<f", EVENTS - 1) not in listener.recv():
                pass
            return len(messages) / (time.perf_counter() - start)
        finally:
            bridge.terminate()
            context.destroy(0)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "table").write_text("".join(f"{i} 1\n" for i in range(EVENTS)))
        (folder / "loop.C").write_text(LOOP)
        run_root(f'{ROOT}/tests/tools/serialise.C("table", "tree", "messages")', folder)
        with open(folder / "messages", "rb") as file:
            messages = [file.read(int.from_bytes(file.read(4), "little")) for _ in range(EVENTS)]
        rates = []
        for _ in range(3):
            printed = run_root("loop.C", folder, (folder / "messages").read_bytes())
            rates.append((bridge_rate(messages), float(re.findall(r"rate (\S+)", printed)[0])))
    ours, bare = (statistics.median(column) for column in zip(*rates, strict=True))
    ratio = statistics.median(a / b for a, b in rates)
    print(f"bridge: {ours:.0f} trees a second, beside {bare:.0f} only deserialised: {ratio:.2f}")


if __name__ == "__main__":
    main()
