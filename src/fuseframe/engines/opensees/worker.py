"""A worker process: reads pickled (function, arguments) tasks from its parent, and calls function(ops, *arguments)."""

import os
import pickle
import sys
import traceback

from fuseframe.engines.opensees.loader import load_opensees


def _root_cause(error: BaseException) -> str:
    while (earlier := error.__cause__ or error.__context__) is not None:
        error = earlier
    return "".join(traceback.format_exception_only(error)).strip()


def main() -> None:
    # OpenSees prints to both streams, so replies take a private copy of standard output.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    ops = None
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            os._exit(0)
        try:
            ops = ops or load_opensees()
            reply = (True, function(ops, *arguments))
        except Exception as error:
            reply = (False, _root_cause(error))
        pickle.dump(reply, replies)
        replies.flush()


if __name__ == "__main__":
    main()
