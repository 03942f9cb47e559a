"""As much of an editor as it takes to ask rust-analyzer about one file."""

import json
import os
import queue
import subprocess
import threading
from pathlib import Path

PATIENCE_IN_SECONDS = 300
# The answers with which a server says that it was busy, and wants to be asked again.
TRY_AGAIN = (-32801, -32802)
SETTINGS = {
    "checkOnSave": False,
    "cachePriming": {"enable": False},
    "completion": {"autoimport": {"enable": False}},
    "diagnostics": {"experimental": {"enable": True}},
    "cargo": {"sysrootSrc": os.environ["RUST_SRC_PATH"], "allTargets": False},
}


class Refusal(Exception):
    pass


class Editor:
    """Has the `src/lib.rs` of a project open. A place in it is an offset into its text, which is ASCII."""

    def __init__(self, project: Path):
        libraries = {"LD_LIBRARY_PATH": os.environ.get("RUST_ANALYZER_LIBRARIES", "")}
        self.server = subprocess.Popen(
            [os.environ["RUST_ANALYZER"]], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | libraries
        )
        self.inbox = queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()
        self.uri = (project / "src/lib.rs").as_uri()
        self.text, self.version, self.requests = "", 0, 0

        capabilities = {
            "experimental": {"serverStatusNotification": True},
            "workspace": {"workspaceEdit": {"documentChanges": True}},
            "textDocument": {"completion": {"completionItem": {"snippetSupport": True}}},
        }
        start = {"rootUri": project.as_uri(), "capabilities": capabilities, "initializationOptions": SETTINGS}
        answer = self._request("initialize", start)
        self.token_types = answer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
        self._send(method="initialized", params={})
        document = {"uri": self.uri, "languageId": "rust", "version": 0, "text": ""}
        self._send(method="textDocument/didOpen", params={"textDocument": document})
        while not self._receive().get("params", {}).get("quiescent"):
            pass

    def close(self):
        self._request("shutdown", None)
        self._send(method="exit")
        self.server.wait()

    def type(self, text):
        """Replaces the text, without saving it."""
        self.text, self.version = text, self.version + 1
        change = {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [{"text": text}]}
        self._send(method="textDocument/didChange", params=change)

    def definitions(self, offset):
        return self._places(self._ask("definition", offset))

    def references(self, offset):
        return self._places(self._ask("references", offset, context={"includeDeclaration": True}))

    def highlights(self, offset):
        return sorted({self._offset(mark["range"]["start"]) for mark in self._ask("documentHighlight", offset) or []})

    def hover(self, offset):
        answer = self._ask("hover", offset)
        return answer["contents"]["value"] if answer else ""

    def renamed(self, offset, name):
        """The text after a rename."""
        text = self.text
        [change] = self._ask("rename", offset, newName=name)["documentChanges"]
        edits = change["edits"]
        for edit in sorted(edits, key=lambda edit: -self._offset(edit["range"]["start"])):
            start, end = (self._offset(edit["range"][side]) for side in ("start", "end"))
            text = text[:start] + edit["newText"] + text[end:]
        return text

    def completions(self, offset):
        """The text that each completion would insert."""
        answer = self._ask("completion", offset)
        return [item["textEdit"]["newText"] for item in answer["items"]] if answer else []

    def colours(self):
        """The kind of each highlighted token, by its offset."""
        numbers = self._ask("semanticTokens/full")["data"]
        kinds, line, column = {}, 0, 0
        for index in range(0, len(numbers), 5):
            down, right, _, kind, _ = numbers[index : index + 5]
            line, column = line + down, right if down else column + right
            kinds[self._offset({"line": line, "character": column})] = self.token_types[kind]
        return kinds

    def problems(self):
        """The offset and the message of each error and warning."""
        found = [item for item in self._ask("diagnostic")["items"] if item["severity"] <= 2]
        return [(self._offset(item["range"]["start"]), item["message"]) for item in found]

    def _places(self, locations):
        """Offsets, or the name of the file where it is another."""
        here = sorted(self._offset(place["range"]["start"]) for place in locations or [] if place["uri"] == self.uri)
        return list(dict.fromkeys(here)) + [place["uri"] for place in locations or [] if place["uri"] != self.uri]

    def _offset(self, position):
        return sum(map(len, self.text.splitlines(keepends=True)[: position["line"]])) + position["character"]

    def _ask(self, question, offset=None, **params):
        if offset is not None:
            lines = self.text[:offset].split("\n")
            params["position"] = {"line": len(lines) - 1, "character": len(lines[-1])}
        return self._request(f"textDocument/{question}", {"textDocument": {"uri": self.uri}, **params})

    def _request(self, method, params):
        while True:
            self.requests += 1
            self._send(id=self.requests, method=method, params=params)
            while "method" in (answer := self._receive()) or answer["id"] != self.requests:
                pass
            if "error" not in answer:
                return answer.get("result")
            if answer["error"]["code"] not in TRY_AGAIN:
                raise Refusal(answer["error"]["message"])

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def _receive(self):
        message = self.inbox.get(timeout=PATIENCE_IN_SECONDS)
        if message is None:
            raise SystemExit("rust-analyzer has stopped")
        return message

    def _listen(self):
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            self.inbox.put(json.loads(self.server.stdout.read(int(header.split(b":")[1]))))
        self.inbox.put(None)
