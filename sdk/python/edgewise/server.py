"""The handshake and the gRPC server."""

import hmac
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Iterator

from .calls import Frame
from .codec import decode, encode
from .model import Model
from .responder import Responder

PROTOCOL_VERSION = 1
FRAME_SIZE = 1 << 20
# Each open conversation takes a thread. They are made as they are needed.
MOST_CONVERSATIONS = 1024


def serve(*models: type[Model]) -> None:
    """Offer the models to the Edgewise that started this program, until it goes away."""
    if os.environ.get("EDGEWISE_PLUGIN") != "model":
        sys.exit("This program is a model for Edgewise. Install it with: edgewise-cli plugin install FILE")
    import grpc  # only here, so that a model can be imported and tested without it

    token = os.environ.pop("EDGEWISE_PLUGIN_TOKEN", "")

    def talk(frames: Iterator[bytes], context: Any) -> Iterator[bytes]:
        given = dict(context.invocation_metadata()).get("edgewise-token", "")
        if not token or not hmac.compare_digest(given, token):
            context.abort(grpc.StatusCode.UNAUTHENTICATED, "only the program that started this plugin may call it")
        responder, parts = Responder(models), []
        for frame in (decode(Frame, raw) for raw in frames):
            parts.append(frame.data)
            if not frame.more:
                answer, parts = responder.respond(b"".join(parts)), []
                for at in range(0, len(answer), FRAME_SIZE):
                    yield encode(Frame(answer[at:at + FRAME_SIZE], at + FRAME_SIZE < len(answer)))

    service = grpc.method_handlers_generic_handler(
        "edgewise.v1.Models", {"Talk": grpc.stream_stream_rpc_method_handler(talk)})
    server = grpc.server(ThreadPoolExecutor(MOST_CONVERSATIONS), [service], options=[("grpc.so_reuseport", 0)])
    if os.name == "nt":
        network, address = "tcp", f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    else:
        network, address = "unix", os.path.join(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin")
        server.add_insecure_port("unix:" + address)
    server.start()
    print(f"\n1|{PROTOCOL_VERSION}|{network}|{address}|grpc", flush=True)
    sys.stdin.buffer.read()  # the host holds it open for as long as it lives
    os._exit(0)
