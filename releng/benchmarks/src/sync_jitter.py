"""Plays a socketcand server, and notes by the kernel's time stamps when each sender's SYNCs reach it."""

import socket
import statistics
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import can

SO_TIMESTAMPNS = 35

SEQUENCE = """bench Jitter {{ bus main 1 Mbit/s }}
test "SYNC" {{
  produce sync on main every {millis} ms
  wait {seconds} s
}}
"""

# Without TCP_NODELAY, which old versions do not set, its frames could be held back.
PEER = """import can, logging, socket, time
logging.disable()
bus = can.Bus(interface='socketcand', channel='can0', host='127.0.0.1', port={port})
bus._SocketCanDaemonBus__socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
task = bus.send_periodic(can.Message(arbitration_id=0x80, is_extended_id=False), {millis} / 1000)
time.sleep({seconds})
task.stop()
"""


def arrivals(server: socket.socket, command: list[str]) -> list[int]:
    """The times of the command's frames in nanoseconds."""
    times: list[int] = []
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as sender, server.accept()[0] as client:
        client.sendall(b"< hi >")
        rest = b""
        while True:
            data, stamps, _, _ = client.recvmsg(4096, 64)
            if not data:
                break
            *messages, rest = (rest + data).split(b">")
            for word in (message.split()[1] for message in messages):
                if word == b"send":
                    seconds, nanos = struct.unpack("ll", stamps[0][2])
                    times.append(seconds * 10**9 + nanos)
                else:
                    client.sendall(b"< echo >" if word == b"echo" else b"< ok >")
    if sender.returncode != 0:
        sys.exit(f"{command[0]} ended with status {sender.returncode}")
    return times


def report(name: str, millis: int, times: list[int]) -> None:
    gaps = [(later - earlier) / 1000 for earlier, later in zip(times, times[1:])]
    errors = sorted(abs(gap - millis * 1000) for gap in gaps)
    print(
        f"{name:18} {millis:3} ms {len(times):7} {statistics.mean(gaps):10.1f} {statistics.pstdev(gaps):10.1f}"
        f" {statistics.median(errors):8.1f} {errors[len(errors) * 99 // 100]:8.1f} {errors[-1]:8.0f}",
        flush=True,
    )


def main(canbench: str, seconds: int) -> None:
    print("Times in µs. The last three columns say how far a gap was from the period.")
    print(f"{'sender':18} period  frames   mean gap  deviation   median     99 %  largest")
    with socket.create_server(("127.0.0.1", 0)) as server, tempfile.TemporaryDirectory() as folder:
        server.settimeout(60)
        server.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)
        port = server.getsockname()[1]
        sequence = Path(folder, "sync.seq")
        for millis in (1, 10):
            sequence.write_text(SEQUENCE.format(millis=millis, seconds=seconds))
            bus = f"socketcand://127.0.0.1:{port}/can0"
            ours = [canbench, "run", str(sequence), "--bus", bus, "--out", str(Path(folder, "results"))]
            report("Canbench", millis, arrivals(server, ours))
            peer = [sys.executable, "-c", PEER.format(port=port, millis=millis, seconds=seconds)]
            report(f"python-can {can.__version__}", millis, arrivals(server, peer))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
