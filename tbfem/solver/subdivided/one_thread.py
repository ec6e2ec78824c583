"""Many small dense solves run far slower on several threads of a busy machine than on one."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, wraps
from typing import ParamSpec, TypeVar

from threadpoolctl import ThreadpoolController

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")
_controller = cache(ThreadpoolController)


def on_one_thread(function: Callable[_Arguments, _Answer]) -> Callable[_Arguments, _Answer]:
    @wraps(function)
    def limited(*arguments: _Arguments.args, **keys: _Arguments.kwargs) -> _Answer:
        with _controller().limit(limits=1, user_api="blas"):
            return function(*arguments, **keys)

    return limited
