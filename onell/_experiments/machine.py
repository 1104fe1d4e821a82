"""What this process may use of the machine."""

import os
from contextlib import suppress
from pathlib import Path


def cores() -> int:
    """The cores that this process may run on, which SLURM and taskset narrow."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def memory() -> int:
    """The bytes that runs may take together."""
    import psutil

    taken = psutil.Process().memory_info().rss
    return int(min([psutil.virtual_memory().available, *(cap - taken for cap in _caps())]))


def _caps() -> list[int]:
    """The memory limits of a container or a batch job on Linux, which psutil does not see."""
    caps = []
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controller, group = line.split(":", 2)
            if controller not in ("", "memory"):
                continue
            name = "memory.limit_in_bytes" if controller else "memory.max"
            own = Path(group.lstrip("/"))
            for folder in (own, *own.parents):
                with suppress(OSError, ValueError):  # no such file, or "max"
                    caps.append(int(Path("/sys/fs/cgroup", controller, folder, name).read_text()))
    return caps
