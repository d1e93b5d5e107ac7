#!/usr/bin/env python3
"""Times a report's map in Chromium without a GPU: the main thread's milliseconds for one whole redraw."""

import argparse
import statistics
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent / "tests" / "python"))
from browser import Browser

VIEWS = 21
# Street views are centred on customers, and so on crowds.
STREET = "(([x, y]) => ({x, y, scale: data.gridStep}))(served[Math.floor(SHARE * served.length)].shape)"
TOWN = "map.viewOf(map.box)"


def redraw(browser: Browser, view: str) -> float:
    """The main thread's processor time in milliseconds. Reading a pixel makes it finish the drawing."""

    def thread_time() -> float:
        metrics = browser.send("Performance.getMetrics")["metrics"]
        return next(1000 * float(metric["value"]) for metric in metrics if metric["name"] == "ThreadTime")

    began = thread_time()
    browser.run(f"map.view = {view}; map.draw(); map.canvas.getContext('2d').getImageData(0, 0, 1, 1).width")
    return thread_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path, help="the report.html of a plan")
    page = parser.parse_args().report
    browser = Browser()
    try:
        browser.open(page)
        browser.send("Performance.enable")
        print("| view | median ms | worst ms |\n|---|---|---|")
        for view, script in (("a metre to a pixel", STREET), ("whole town", TOWN)):
            times = [redraw(browser, script.replace("SHARE", str(i / VIEWS))) for i in range(VIEWS)]
            print(f"| {view} | {statistics.median(times):.1f} | {max(times):.1f} |")
    finally:
        browser.close()


if __name__ == "__main__":
    main()
