"""Tasks that misbehave, importable by an OpenSees worker."""

import os
import time


def die(*_):
    os.write(2, b"last words\n")
    os._exit(7)


def hang(*_):
    time.sleep(600)


def refuse(*_):
    raise ValueError("refused")


def chatter(*_):
    os.write(1, b"noise")
    return os.getpid()
