"""A stand-in for the page, the real server as a process, and what `validate` says of a file."""

import http.client
import re
import subprocess
from urllib.parse import urlsplit

import orjson

from inrc2.workbench.requests import Fields
from inrc2.workbench.searches import Searches
from inrc2.workbench.session import Session
from tests.helpers import INRC2, cli


class Planner:
    """Makes the page's requests without HTTP, and puts the grid together as the page does."""

    def __init__(self, path):
        self.session = Session(path)
        self.searches = Searches(self.session, work_rate=0.3)
        self.grid = {}
        self._take(self.session.whole())

    def _take(self, reply):
        self.status, update = reply["status"], reply["grid"]
        if update and not update["ward"]:
            update |= {"ward": self.grid["ward"], "rows": self.grid["rows"] | update["rows"]}
        self.grid = update
        return reply

    def fields(self, **fields):
        return Fields({"version": self.status["version"], **fields})

    def do(self, action, **fields):
        return self._take(self.session.change(action, self.fields(**fields)))

    def type(self, name, days, text, layer="shifts", must=False):
        cells = [{"name": name, "day": day, "text": text} for day in days]
        return self.do("cells", layer=layer, must=must, cells=cells)

    def set(self, sheet, row, column, text):
        return self.do("setting", sheet=sheet, row=row, column=column, text=text)

    def ask(self, question, **fields):
        *_, last = self.searches.start(self.fields(question=question, **fields))
        return last["answer"]

    def table(self, title):
        """Each row's filled cells, by the titles of their columns."""
        sheet = self.session.sheet(Fields({"sheet": title}))
        labels = [column["label"] for column in sheet["columns"]]
        rows = [zip(labels, row["cells"], strict=True) for row in sheet["rows"]]
        return [{label: cell["text"] for label, cell in row if cell["text"]} for row in rows]

    @property
    def names(self):
        return [person["name"] for person in self.grid["ward"]["people"]]

    def cells(self, name):
        return self.grid["rows"][str(self.names.index(name))]["cells"]

    def words(self, name):
        return [self.grid["ward"]["values"][cell["value"]]["word"] for cell in self.cells(name)]


class RunningServer:
    """`inrc2 open`, as a process."""

    def __init__(self, *arguments, cwd=None):
        command = [*INRC2, "open", *map(str, arguments), "--no-browser"]
        self.process = subprocess.Popen(
            command, cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )
        self.address = re.search(r"http\S+", self.process.stdout.readline())[0]
        self.port, self.secret = urlsplit(self.address).port, urlsplit(self.address).path

    def request(self, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request("GET" if body is None else "POST", path, body, headers or {})
        return connection.getresponse()

    def call(self, action, **fields):
        return orjson.loads(self.request(f"{self.secret}api/{action}", orjson.dumps(fields)).read())


def verdict_of(path, is_feasible):
    return orjson.loads(cli("validate", path, "--json", expect=0 if is_feasible else 1).stdout)
