"""A daemon in a process of its own, and peers written from the .proto files alone."""

import functools
import importlib
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from types import SimpleNamespace

import zmq

from support.program import PROGRAM, ROOT, SLOWDOWN, centmon, strict_json

ANY_PORT = "tcp://127.0.0.1:*"
PATIENCE = 120 * SLOWDOWN


@functools.cache
def schemas():
    """The messages of centmon.v1, compiled from proto/."""
    files = sorted((ROOT / "proto").rglob("*.proto"))
    messages = {}
    with tempfile.TemporaryDirectory() as folder:
        for file in files:
            # One flat package, so that no installed `centmon` is in the way.
            text = file.read_text().replace('import "centmon/v1/', 'import "')
            with open(f"{folder}/{file.name}", "w") as copy:
                copy.write(text)
        names = [file.name for file in files]
        subprocess.run(["protoc", f"-I{folder}", f"--python_out={folder}", *names], check=True)
        sys.path.insert(0, folder)
        for file in files:
            messages |= vars(importlib.import_module(f"{file.stem}_pb2"))
        sys.path.remove(folder)
    return SimpleNamespace(**messages)


def wait_until(condition, what="the condition"):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.02)
    return value


def alarms(status):
    """The message of each alarm of a snapshot in JSON, by its check."""
    return {alarm["check"]: alarm["message"] for alarm in status["alarms"]}


def exported(*arguments):
    return strict_json(centmon("export", *arguments, "--json").stdout)


def new_socket(kind, **options):
    socket = zmq.Context.instance().socket(kind)
    for name, value in {"linger": 0, "rcvtimeo": PATIENCE * 1000, **options}.items():
        setattr(socket, name, value)
    return socket


class Sender:
    """A DAQ that numbers its batches and, unless told otherwise, never drops one."""

    def __init__(self, endpoint=ANY_PORT, source="daq", **options):
        self.socket = new_socket(zmq.XPUB, **{"sndhwm": 0, "xpub_verbose": 1, **options})
        self.socket.bind(endpoint)
        self.endpoint = self.socket.last_endpoint.decode()
        self.source = source
        self.sequence = 0

    def wait_for_subscriber(self):
        while self.socket.recv()[0] != 1:
            pass

    def send(self, n_hits, e_sp, run=1, **fields):
        fields = {"source": self.source, "sequence": self.sequence, **fields}
        batch = schemas().EventBatch(run=run, n_hits=list(n_hits), e_sp=list(e_sp), **fields)
        self.socket.send_multipart([b"events", batch.SerializeToString()])
        self.sequence += 1

    def close(self):
        self.socket.close()


class Flood:
    """While it is entered, a thread sends batches as fast as it can."""

    def __init__(self, sender, events, size=4096):
        columns = {name: values[:size].tolist() for name, values in events.items()}
        self.body = schemas().EventBatch(source=sender.source, run=1, **columns).SerializeToString()
        self.sender = sender
        self.stop = threading.Event()
        self.thread = threading.Thread(target=self._send)

    def _send(self):
        while not self.stop.is_set():
            head = schemas().EventBatch(sequence=self.sender.sequence).SerializeToString()
            self.sender.socket.send_multipart([b"events", head + self.body])
            self.sender.sequence += 1

    def __enter__(self):
        self.thread.start()

    def __exit__(self, *_):
        self.stop.set()
        self.thread.join()


class Listener:
    """A subscriber to one of the daemon's topics."""

    def __init__(self, endpoint, topic, **options):
        self.socket = new_socket(zmq.SUB, **{"rcvhwm": 0, **options})
        self.socket.subscribe(topic)
        self.socket.connect(endpoint)
        kinds = {"events": "EventBatch", "results": "ResultBatch", "snapshot": "Snapshot"}
        self.kind = getattr(schemas(), kinds[topic])

    @classmethod
    def of_results(cls, daemon, sender, **options):
        """Subscribed for sure: it has had the answer to an empty batch."""
        listener = cls(daemon.address("results on"), "results", **options)
        wait_until(lambda: sender.send([], []) or listener.socket.poll(100))
        sender.send([], [])
        listener.until(lambda batch: batch.sequence == sender.sequence - 1)
        return listener

    @classmethod
    def of_snapshots(cls, daemon, *ctl_options, **options):
        """Subscribed for sure: `latest` is a snapshot that a status command has caused."""
        listener = cls(daemon.publish, "snapshot", **options)
        wait_until(lambda: daemon.status(*ctl_options) and listener.socket.poll(100))
        listener.latest = listener.receive()
        return listener

    @classmethod
    def stalled(cls, daemon, sender):
        """A subscriber to the results that stops reading."""
        return cls.of_results(daemon, sender, rcvhwm=1, rcvbuf=4096)

    def receive(self):
        _topic, payload = self.socket.recv_multipart()
        return self.kind.FromString(payload)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition(message := self.receive()):
            assert time.monotonic() < deadline, "no message met the condition"
        return message


class Process:
    """The program in the background. Its standard error is collected in `log`."""

    def __init__(self, *arguments, prefix=(), **options):
        command = [*prefix, PROGRAM, *map(str, arguments)]
        self.process = subprocess.Popen(
            command, stderr=subprocess.PIPE, text=True, errors="replace", **options
        )
        self.log = ""
        self._reader = threading.Thread(target=self._read_log, daemon=True)
        self._reader.start()

    def _read_log(self):
        for line in self.process.stderr:
            self.log += line

    def wait_for_log(self, pattern):
        def found():
            alive = self._reader.is_alive()
            match = re.search(pattern, self.log)
            assert match or alive, f"it ended without '{pattern}':\n{self.log}"
            return match

        return wait_until(found, f"'{pattern}' in the log")

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.wait()

    def wait(self):
        status = self.process.wait(PATIENCE)
        self._reader.join()
        return status

    def megabytes(self):
        with open(f"/proc/{self.process.pid}/status") as status:
            return int(re.search(r"VmRSS:\s+(\d+)", status.read())[1]) / 1000


class Daemon(Process):
    """`centmon serve` or `merge` on free ports. Later options override the ports."""

    def __init__(self, *arguments, command="serve", **options):
        ports = [(name, ANY_PORT) for name in ("--publish", "--control") if name not in arguments]
        super().__init__(command, *(word for pair in ports for word in pair), *arguments, **options)

    def wait_until_ready(self):
        self.wait_for_log("info: ready")
        self.publish = self.address("snapshots on")
        self.control = self.address("control on")

    def address(self, label):
        return re.search(rf"{label} (\S+)", self.log)[1]

    def ctl(self, *words, status=0):
        return centmon("ctl", self.control, *words, "--timeout", PATIENCE, status=status)

    def status(self, *options):
        return strict_json(self.ctl("status", "--json", *options).stdout)

    def status_when(self, *options, **counts):
        """The status, once it has these values."""

        def reached():
            status = self.status(*options)
            return all(status[name] == value for name, value in counts.items()) and status

        return wait_until(reached, counts)

    def alarm(self, check, meanwhile=lambda: None):
        """The message of that alarm, once it is up."""
        return wait_until(lambda: meanwhile() or alarms(self.status()).get(check), check)
