"""A server with the Docker Engine API's documented replies, for the few endpoints that we use.

An image is a command here, and a container is a plain process that nothing isolates.
"""

import hashlib
import json
import re
import struct
import subprocess
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingUnixStreamServer
from threading import Thread
from urllib.parse import parse_qs, unquote, urlsplit

CORES = 2
LEAST_MEMORY = 6 * 2**20


def now():
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S.%f123Z")  # The engine gives nanoseconds.


def identifier(text):
    return hashlib.sha256(text.encode()).hexdigest()


class Container:
    def __init__(self, config, entry_point):
        self.config, self.entry_point = config, entry_point
        never = "0001-01-01T00:00:00Z"
        self.state = {"Running": False, "OOMKilled": False, "ExitCode": 0}
        self.state |= {"StartedAt": never, "FinishedAt": never}
        self.process = None

    def start(self):
        self.state |= {"Running": True, "StartedAt": now()}
        self.process = subprocess.Popen(
            self.entry_point + self.config["Cmd"],
            cwd=self.config["WorkingDir"],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.waiter = Thread(target=self.wait)
        self.waiter.start()

    def wait(self):
        self.output = self.process.communicate()
        status = self.process.returncode
        self.state |= {
            "ExitCode": status if status >= 0 else 128 - status,
            "OOMKilled": b"MemoryError" in self.output[1],
            "FinishedAt": now(),
            "Running": False,
        }

    def kill(self):
        if self.process:
            self.process.kill()
            self.waiter.join()


class Engine(ThreadingUnixStreamServer):
    daemon_threads = True

    def __init__(self, path, images):
        super().__init__(path, Handler)
        self.images = images
        self.containers, self.created = {}, []
        self.start_error = None
        self.ends_before_kill = False

    def find_image(self, name):
        return next((i for i in self.images if name in (i, f"sha256:{identifier(i)}")), None)

    def answer(self, method, path, query, body):
        match method, path.split("/")[1:]:
            case "GET", ["version"]:
                return 200, {"ApiVersion": "1.45", "MinAPIVersion": "1.24"}
            case "GET", ["info"]:
                return 200, {"NCPU": CORES}
            case "GET", ["images", name, "json"]:
                if image := self.find_image(name):
                    return 200, {"Id": f"sha256:{identifier(image)}"}
                return 404, f"No such image: {name}"
            case "POST", ["containers", "create"]:
                return self.create(json.loads(body))
            case "GET", ["containers", "json"]:
                return 200, [{"Id": name} for name in self.containers]
            case _, ["containers", name, *action]:
                if name not in self.containers:
                    return 404, f"No such container: {name}"
                return self.act(name, method, "".join(action), query)
        return 404, "page not found"

    def create(self, config):
        if not (image := self.find_image(config["Image"])):
            return 404, f"No such image: {config['Image']}"
        if config["HostConfig"]["NanoCpus"] > CORES * 10**9:
            return 400, f"range of CPUs is from 0.01 to {CORES}.00"
        if config["HostConfig"]["Memory"] < LEAST_MEMORY:
            return 400, "Minimum memory limit allowed is 6MB"
        self.created.append(config)
        name = identifier(str(len(self.created)))
        self.containers[name] = Container(config, self.images[image])
        return 201, {"Id": name, "Warnings": []}

    def act(self, name, method, action, query):
        container = self.containers[name]
        running = container.state["Running"]
        match method, action:
            case "GET", "json":
                return 200, {"Id": name, "State": container.state, "Config": container.config}
            case "POST", "start" if self.start_error:
                return 500, self.start_error
            case "POST", "start":
                container.start()
            case "GET", "stats":
                return 200, {"memory_stats": {"usage": 12_345_678} if running else {}}
            case "POST", "kill":
                container.kill()
                if self.ends_before_kill or not running:
                    return 409, f"container {name} is not running"
            case "POST", "wait":
                container.waiter.join()
                return 200, {"StatusCode": container.state["ExitCode"]}
            case "GET", "logs":
                streams = zip((1, 2), ("stdout", "stderr"), container.output, strict=True)
                return 200, b"".join(
                    struct.pack(">BxxxL", number, len(text)) + text
                    for number, stream, text in streams
                    if text and query[stream] == ["1"]
                )
            case "DELETE", "" if running and query["force"] != ["True"]:
                return 409, "cannot remove a running container"
            case "DELETE", "":
                self.containers.pop(name).kill()
            case _:
                return 404, "page not found"
        return 204, b""


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def serve(self):
        url = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        path = re.sub(r"^/v[\d.]+", "", unquote(url.path))
        status, reply = self.server.answer(self.command, path, parse_qs(url.query), body)
        self.send_response(status)
        if not isinstance(reply, bytes):
            reply = json.dumps({"message": reply} if status >= 400 else reply).encode()
            self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(reply)))
        self.end_headers()
        if reply:
            self.wfile.write(reply)

    do_GET = do_POST = do_DELETE = serve  # noqa: N815

    def log_message(self, *_):
        """Stay silent, since the tests read standard error."""
