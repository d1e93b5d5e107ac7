#!/usr/bin/env python3
"""Interrupt a command at several moments, and print how long it takes to end.

bench/signals.py 1,5,10 build/tiernet solve problem.json -o design.json
"""

import signal
import subprocess
import sys
import time


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    for moment in map(float, sys.argv[1].split(",")):
        with subprocess.Popen(sys.argv[2:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
            time.sleep(moment)
            sent = time.perf_counter()
            child.send_signal(signal.SIGINT)
            code = child.wait()
        print(f"at {moment:g} s: ended after {time.perf_counter() - sent:.2f} s with exit code {code}")


if __name__ == "__main__":
    main()
