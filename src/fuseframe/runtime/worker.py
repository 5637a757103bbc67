"""A worker process: reads pickled tasks from its parent, and writes back (succeeded, the result or the reason)."""

import ctypes
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from typing import Any

from fuseframe.errors import FuseframeError

_SET_PARENT_DEATH_SIGNAL = 1  # prctl(2)


def _root_cause(error: BaseException) -> str:
    while (earlier := error.__cause__ or error.__context__) is not None:
        error = earlier
    return "".join(traceback.format_exception_only(error)).strip()


def _listen(requests: queue.SimpleQueue[Any]) -> None:
    """Queue the parent's requests, and end this process when the pipe closes, even in the middle of a task.

    The pipe closes however the parent ends.
    """
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def main() -> None:
    if sys.platform == "linux":  # this ends even a worker that is stopped, or stuck in compiled code
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    # OpenSees prints to both streams, so replies take a private copy of standard output.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests, values = queue.SimpleQueue[Any](), dict[str, Any]()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        call, key, pickled, kept = requests.get()
        try:
            values = {name: values[name] for name in kept if name in values}
            if pickled:
                values[key] = pickle.loads(pickled)
            function, arguments = pickle.loads(call)
            reply = (True, function(values[key], *arguments) if key else function(*arguments))
        except FuseframeError as error:
            reply = (False, error)
        except Exception as error:
            reply = (False, _root_cause(error))
        pickle.dump(reply, replies)
        replies.flush()


if __name__ == "__main__":
    main()
