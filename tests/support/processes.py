"""Running the `gridlife` command, and seeing what it leaves behind."""

import signal
import subprocess

import psutil

from gridlife.server.embedded.ports import LOOPBACK, free_port
from gridlife.server.embedded.process import Process
from gridlife.server.embedded.stack import GRIDLIFE
from tests.support.stack import clean_environment


def gridlife(*arguments, **env):
    """Run a command to its end, with `env` as its only Gridlife settings."""
    return subprocess.run(
        [*GRIDLIFE, *map(str, arguments)],
        env=clean_environment(**env),
        capture_output=True,
        text=True,
        timeout=180,
    )


class Up(Process):
    """`gridlife up` on a free port."""

    name = "gridlife up"
    ready_message = "Stop with Ctrl-C"
    stop_timeout_seconds = 60

    def __init__(self, data_dir, log_path, **env):
        super().__init__(log_path)
        self.data_dir = data_dir
        self.env = clean_environment(**env)
        self.port = free_port()
        self.url = f"http://{LOOPBACK}:{self.port}"

    def launch(self):
        options = [f"--data-dir={self.data_dir}", f"--port={self.port}", "--concurrency=1"]
        self._spawn([*GRIDLIFE, "up", *options], env=self.env)

    def end_with(self, number=signal.SIGTERM):
        """Signal `up` alone, not its children, and return its exit status."""
        self._child.send_signal(number)
        return self._child.wait(self.stop_timeout_seconds)


def family(pid):
    """The process and all its descendants."""
    process = psutil.Process(pid)
    return [process, *process.children(recursive=True)]


def alive(processes):
    """Those that still run. A zombie has ended, even where no init process collects it."""

    def runs(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return [process for process in processes if runs(process)]
