"""Drives a headless Chromium through its DevTools protocol, on a pair of pipes."""

import base64
import fcntl
import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --remote-debugging-pipe"
)


class Browser:
    def __init__(self) -> None:
        self._profile = tempfile.TemporaryDirectory(prefix="tiernet-browser-", ignore_cleanup_errors=True)
        (their_input, commands), (replies, their_output) = os.pipe(), os.pipe()
        # Chromium wants the pipes as descriptors 3 and 4, so they must not lie there already.
        theirs = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 10) for end in (their_input, their_output)]
        flags = [*FLAGS.split(), f"--user-data-dir={self._profile.name}"]
        flags += ["--no-sandbox"] * (os.geteuid() == 0)
        self._process = subprocess.Popen(
            ["bash", "-c", f'exec chromium "$@" 3<&{theirs[0]} 4>&{theirs[1]}', "chromium", *flags],
            pass_fds=theirs,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        for end in (their_input, their_output, *theirs):
            os.close(end)
        self._commands, self._replies, self._unread = commands, replies, b""
        self._number, self._session = 0, dict[str, str]()
        self._events: list[dict[str, Any]] = []
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", flatten=True, **target)
        self.send("Page.enable")
        self.send("Runtime.enable")

    def close(self) -> None:
        self._session = {}
        self.send("Browser.close")
        self._process.wait()
        os.close(self._commands)
        os.close(self._replies)
        self._profile.cleanup()

    def _receive(self) -> Any:
        while b"\0" not in self._unread:
            if not (more := os.read(self._replies, 1 << 20)):
                raise RuntimeError("the browser has ended")
            self._unread += more
        text, self._unread = self._unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self._events.append(message)
        return message

    def send(self, method: str, **params: Any) -> Any:
        self._number += 1
        request = {"id": self._number, "method": method, "params": params, **self._session}
        os.write(self._commands, json.dumps(request).encode() + b"\0")
        while (reply := self._receive()).get("id") != self._number:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def open(self, page: Path, width: int = 1400, height: int = 860) -> None:
        """A narrow window is a phone's, with a touch screen."""
        is_phone = width < height
        self.send(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=1,
            mobile=is_phone,
        )
        self.send("Emulation.setTouchEmulationEnabled", enabled=is_phone)
        self._events.clear()
        self.send("Page.navigate", url=page.absolute().as_uri())
        while all(event["method"] != "Page.loadEventFired" for event in self._events):
            self._receive()

    def run(self, script: str) -> Any:
        """The script's value, once any promise has settled. Raises if any script of the page has failed."""
        reply = self.send("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        thrown = [event["params"] for event in self._events if event["method"] == "Runtime.exceptionThrown"]
        for failure in (reply, *thrown):
            if "exceptionDetails" in failure:
                raise RuntimeError(failure["exceptionDetails"]["exception"]["description"])
        return reply["result"].get("value")

    def text(self, selector: str) -> str:
        """What a reader sees of an element."""
        node = f"document.querySelector({json.dumps(selector)})"
        return str(self.run(f"{node}.checkVisibility() ? {node}.innerText : ''"))

    def mouse(self, kind: str, x: float, y: float) -> None:
        button = "none" if kind == "Moved" else "left"
        self.send("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, button=button, clickCount=1)

    def click_at(self, x: float, y: float) -> None:
        for kind in ("Moved", "Pressed", "Released"):
            self.mouse(kind, x, y)

    def click(self, selector: str) -> None:
        node = f"document.querySelector({json.dumps(selector)})"
        box = self.run(f"{node}.scrollIntoView({{block: 'center'}}), {node}.getBoundingClientRect().toJSON()")
        self.click_at(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def press(self, key: str) -> None:
        for kind in ("keyDown", "keyUp"):
            self.send("Input.dispatchKeyEvent", type=kind, key=key)

    def pinch(self, x: float, y: float, before: float, after: float) -> None:
        """Two fingers, either side of a point, move from one distance from it to another."""
        for kind, apart in (("Start", before), ("Move", (before + after) / 2), ("Move", after), ("End", 0)):
            fingers = [{"id": i, "x": x + side * apart, "y": y} for i, side in enumerate((-1, 1)) if apart]
            self.send("Input.dispatchTouchEvent", type=f"touch{kind}", touchPoints=fingers)

    def screenshot(self) -> bytes:
        return base64.b64decode(self.send("Page.captureScreenshot")["data"])

    def print_a4(self, *, landscape: bool) -> bytes:
        printed = self.send("Page.printToPDF", paperWidth=8.27, paperHeight=11.69, landscape=landscape)
        return base64.b64decode(printed["data"])
