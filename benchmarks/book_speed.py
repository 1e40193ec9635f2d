"""Times the book: `python benchmarks/book_speed.py [build] [redraw]`, by default both."""

import itertools
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from reliabook.publish.book import PACKAGE, Book
from reliabook.publish.execution import executed_pages
from reliabook.publish.reader_notebooks import reader_notebook


def build():
    """Runs the command on a copy of the project: cold, then after an edit to each page."""
    source = Book.installed().root
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        shutil.copytree(source / "book", root / "book")
        shutil.copytree(PACKAGE, root / "src/reliabook")
        for name in ("_config.yml", "_toc.yml"):
            shutil.copy(source / name, root)
        command = [Path(sys.executable).with_name("reliabook"), "build"]
        environment = os.environ | {"PYTHONPATH": str(root / "src")}

        def seconds():
            start = time.perf_counter()
            subprocess.run(command, cwd=root, env=environment, stdout=subprocess.PIPE, check=True)
            return time.perf_counter() - start

        print(f"cold build: {seconds():.0f} s")
        print(f"nothing edited: {seconds():.1f} s")
        for page in Book(root).pages:
            if "{code-cell}" in page.text:
                page.path.write_text(page.text + "\n", encoding="utf-8")
                print(f"after editing {page.name}: {seconds():.1f} s", flush=True)
        largest = max(root.glob("_build/html/book/**/*.html"), key=lambda f: f.stat().st_size)
        print(f"largest page: {largest.name}, {largest.stat().st_size / 1e6:.2f} MB")


class Reader:
    """A kernel, and the messages that JupyterLab would exchange with it."""

    def __enter__(self):
        self.manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        self.manager.start_kernel(extra_arguments=["--log-level=ERROR"])
        self.process = psutil.Process(self.manager.provisioner.pid)
        self.client = self.manager.client()
        self.client.start_channels()
        self.client.wait_for_ready()
        self.widgets = {}
        return self

    def __exit__(self, *_):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def send(self, kind, content):
        """Returns when the kernel is idle again, with the widgets' state up to date."""
        request = self.client.session.msg(kind, content)
        self.client.shell_channel.send(request)
        while True:
            message = self.client.get_iopub_msg(timeout=600)
            content = message["content"]
            if message["msg_type"] == "error":
                raise RuntimeError(content["evalue"])
            if message["msg_type"] in ("comm_open", "comm_msg"):
                state = content["data"].get("state", {})
                self.widgets.setdefault(content["comm_id"], {}).update(state)
            ours = message["parent_header"].get("msg_id") == request["msg_id"]
            if ours and content.get("execution_state") == "idle":
                return

    def explorers(self):
        """The ids of each explorer's sliders, and that of its picture."""
        for state in list(self.widgets.values()):
            if "explorer" in state.get("_dom_classes", ()):
                *sliders, view = (name.removeprefix("IPY_MODEL_") for name in state["children"])
                yield sliders, view

    def move(self, slider, index):
        """Milliseconds until the kernel is done: by the clock, and of its processor time."""
        self.widgets[slider]["index"] = index
        clock, spent = time.perf_counter(), sum(self.process.cpu_times()[:2])
        update = {"method": "update", "state": {"index": index}, "buffer_paths": []}
        self.send("comm_msg", {"comm_id": slider, "data": update})
        clock, spent = time.perf_counter() - clock, sum(self.process.cpu_times()[:2]) - spent
        return 1000 * clock, 1000 * spent

    def sweep(self, sliders, view):
        """The times of every move on the way through all positions."""
        ranges = [range(len(self.widgets[slider]["_options_labels"])) for slider in sliders]
        for positions in itertools.product(*ranges):
            for slider, index in zip(sliders, positions, strict=True):
                if self.widgets[slider]["index"] != index:
                    yield self.move(slider, index)
                    if "<svg" not in self.widgets[view]["value"]:
                        raise RuntimeError(self.widgets[view]["value"])


def redraw():
    """Runs each reader's notebook to its end, then moves its sliders to every position."""
    book, rows = Book.installed(), []
    executed = executed_pages(book)
    for page in (page for page in book.pages if "explore(" in page.text):
        notebook = nbformat.reads(reader_notebook(book, page, executed[page.name]), 4)
        with Reader() as reader:
            for cell in notebook.cells:
                if cell.cell_type == "code":
                    reader.send("execute_request", {"code": cell.source, "silent": False})
            for number, (sliders, view) in enumerate(reader.explorers(), 1):
                clock, spent = zip(*reader.sweep(sliders, view), strict=True)
                rows.append(max(clock))
                print(
                    f"{page.name}, explorer {number}: first {clock[0]:.0f} ms, "
                    f"median {statistics.median(clock):.0f}, worst {max(clock):.0f}; processor "
                    f"time: median {statistics.median(spent):.0f}, worst {max(spent):.0f}",
                    flush=True,
                )
    print(f"slowest redraw of {len(rows)} explorers: {max(rows):.0f} ms")


if __name__ == "__main__":
    for task in sys.argv[1:] or ("build", "redraw"):
        {"build": build, "redraw": redraw}[task]()
