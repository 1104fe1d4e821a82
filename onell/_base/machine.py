"""What this process may use of the machine.

Containers, systemd and SLURM set limits through Linux's control groups. A limit on any group
above ours binds too. loky counts only the top one, so the groups are read here.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")
# For versions 2 and 1: the limit, the use, and the part of it that is only idle cache.
_MEMORY_FILES = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)


def cores() -> int:
    """The runs that can each have a whole core. Sharing one would change timed runs."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    counts = [allowed or 1]
    for group in _groups("cpu"):
        words = _words(group / "cpu.max") or [
            *_words(group / "cpu.cfs_quota_us"),
            *_words(group / "cpu.cfs_period_us"),
        ]
        with suppress(ValueError):  # no such files, or "max"
            quota, period = map(int, words)
            if quota > 0:
                counts.append(quota // period)
    return max(1, min(counts))


def memory() -> int:
    """The bytes that runs may take together."""
    import psutil

    free = [psutil.virtual_memory().available]
    for group in _groups("memory"):
        words = _words(group / "memory.stat")
        statistics = dict(zip(words[::2], words[1::2], strict=False))
        for limit, use, cache in _MEMORY_FILES:
            with suppress(ValueError):
                (most,) = map(int, _words(group / limit))
                used = sum(map(int, _words(group / use))) - int(statistics.get(cache, 0))
                free.append(most - used)
    return int(max(0, min(free)))


def _groups(controller: str) -> Iterator[Path]:
    """The folders of our control group and of those above it."""
    with suppress(OSError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                top = _GROUPS / controller if controllers else _GROUPS
                yield from (top / group for group in (own, *own.parents))


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []
