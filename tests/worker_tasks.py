"""Tasks that misbehave, importable by a worker."""

import os
import signal
import time

from fuseframe import InputError


def die(*_):
    os.write(2, b"last words\n")
    os._exit(7)


def be_killed(*_):
    os.kill(os.getpid(), signal.SIGKILL)


def hang(*_):
    time.sleep(600)


def refuse(*_):
    raise ValueError("refused")


def chatter(*_):
    os.write(1, b"noise")
    return os.getpid()


def object_to(*_):
    raise InputError("objected")


def once(fault, flag):
    """It misbehaves only the first time."""
    if not flag.exists():
        flag.write_text(str(os.getpid()))
        fault()
    return "done"


class Counted:
    """Notes each time that a process receives it."""

    def __init__(self, log):
        self.log = log

    def __setstate__(self, state):
        self.log = state["log"]
        with self.log.open("a") as file:
            file.write(f"{os.getpid()}\n")
