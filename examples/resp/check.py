"""Sends the same bytes to the resp example and to Redis, and compares the replies. Both run on this machine."""

import random
import re
import socket
import sys

CASES = [
    b" PING\r\n",
    b"\tECHO\ta\n",
    b"*-1\r\n",
    b"*0\r\n",
    b"*-0\r\n",
    b"*01\r\n$4\r\nPING\r\n",
    b"*1\r\n$-1\r\n",
    b"*1\r\n$04\r\nPING\r\n",
    b" *1\r\n",
    b"POST / HTTP/1.1\r\n\r\n",
    b"host: a\r\n",
    b"*1\r\n$4\r\npost\r\n",
]
PIECES = [*(bytes([byte]) for byte in b"\"\"''\\\\ \t\r\f\vabnrtx4*\xff"), b"\\x41"]


def replies(family, address, request):
    """The last PING shows whether the connection is still open. The wording of errors is each server's own."""
    with socket.socket(family) as connection:
        connection.settimeout(10)
        connection.connect(address)
        connection.sendall(request + b"PING\r\n")
        connection.shutdown(socket.SHUT_WR)
        return re.sub(rb"(?m)^-ERR .*", b"-ERR", connection.makefile("rb").read())


def main(example_port, redis_socket):
    rng = random.Random(1)
    lines = [b"ECHO " + b"".join(rng.choices(PIECES, k=rng.randint(1, 7))) + b"\r\n" for _ in range(3000)]
    for request in CASES + lines:
        ours = replies(socket.AF_INET, ("127.0.0.1", int(example_port)), request)
        theirs = replies(socket.AF_UNIX, redis_socket, request)
        if ours != theirs:
            sys.exit(f"to {request}, the example replies {ours}, and Redis {theirs}")
    print(f"Redis gives the same replies to {len(CASES + lines)} requests")


if __name__ == "__main__":
    main(*sys.argv[1:])
