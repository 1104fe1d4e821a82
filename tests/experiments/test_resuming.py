"""Whatever stops an experiment, the same call ends with the rows of an unbroken one."""

import errno
import multiprocessing
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing

import pytest
from support.experiments import VERSION_1, grid, rows_in, timeless, wait_until

import onell
from onell._results.writer import ResultsFile

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals, limits or fork")
LONG = [sys.executable, "-m", "onell", "run", "-a", "rls", "-n", "2^15", "--runs", "200", "--out"]


@pytest.fixture(scope="module")
def unbroken():
    return timeless(onell.experiment(onell.RLS(), onell.OneMax(2**15), 200))


def finish(out, unbroken):
    kept = out.read_bytes().rpartition(b"\n")[0]
    assert timeless(onell.experiment(onell.RLS(), onell.OneMax(2**15), 200, out=out)) == unbroken
    assert out.read_bytes().startswith(kept)
    assert timeless(onell.load(out)) == unbroken


def test_the_file_holds_the_rows_that_were_returned(out):
    assert list(grid(out=out)) == list(onell.load(out))


def test_only_what_is_missing_is_run(out):
    calls = []
    problems = {"f": onell.Function(lambda x: calls.append(0) or 1, 8)}
    for runs, more in ((3, 3), (3, 0), (5, 2), (2, 0)):
        calls.clear()
        assert len(onell.experiment(onell.RLS(), problems, runs, budget=10, out=out)) == runs
        assert len(calls) == 10 * more
    assert len(onell.load(out)) == 5


def test_a_file_cut_at_any_byte_is_finished(out):
    def make():
        return onell.experiment({'λ, "x"': onell.RLS()}, onell.OneMax(8), 2, out=out, jobs=1)

    expected, whole = timeless(make()), out.read_bytes()
    for length in range(len(whole)):
        out.write_bytes(whole[:length])
        assert timeless(make()) == expected == timeless(onell.load(out)), length


def test_zeros_that_a_power_cut_left_are_dropped(out):
    grid(2, out=out)
    out.write_bytes(out.read_bytes()[:-40] + bytes(4096))
    grid(3, out=out)
    assert timeless(onell.load(out)) == timeless(grid(3))


@pytest.mark.parametrize("how", ["kill", pytest.param("interrupt", marks=posix)])
def test_a_stopped_process_is_finished(out, unbroken, how):
    # The second problem keeps the process from ending before it is stopped.
    (endless := out.with_name("endless.cnf")).write_text("p cnf 65536 2\n1 0\n-1 0\n")
    words = [*LONG, out, "-p", "onemax", "-p", endless]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            wait_until(lambda: rows_in(out) >= 5)
            with pytest.raises(BlockingIOError, match="another process is writing"):
                grid(out=out)
            process.kill() if how == "kill" else process.send_signal(signal.SIGINT)
            table, errors = process.communicate(timeout=120)
        finally:
            process.kill()
    if how == "interrupt":
        assert process.returncode == 130
        assert b"rls" in table and b"resumes" in errors and b"Traceback" not in errors
    finish(out, unbroken)


@posix
def test_a_full_disk_is_one_line_and_is_finished_later(out, unbroken):
    limited = (
        "import resource, sys; from onell._cli import main; sys.dont_write_bytecode = True;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500)); sys.exit(main())"
    )
    done = subprocess.run([sys.executable, "-c", limited, *LONG[3:], out], capture_output=True)
    longest = max(map(len, out.read_bytes().splitlines()))
    assert done.returncode == 2 and 1500 - longest <= out.stat().st_size <= 1500
    assert done.stderr.count(b"\n") == 1 and b"rows are kept" in done.stderr
    finish(out, unbroken)


@pytest.mark.parametrize("room", [0, 1, 300, 450])
def test_whole_rows_of_a_failed_write_outlive_the_next_write(out, tmp_path, monkeypatch, room):
    onell.experiment(onell.RLS(), onell.OneMax(8), 10, out=tmp_path / "source.csv")
    with closing(ResultsFile(str(tmp_path / "source.csv"))) as source:
        ((point, outcomes),) = source.points.items()
    *batch, late = outcomes.tolist()
    with closing(ResultsFile(str(out))) as file:
        write, size = file._file.write, out.stat().st_size + room

        def write_until_full(data):
            if not (free := size - out.stat().st_size):
                raise OSError(errno.ENOSPC, "No space left on device")
            return write(data[:free])

        with monkeypatch.context() as patch, pytest.raises(OSError, match="rows are kept"):
            patch.setattr(file._file, "write", write_until_full)
            file.append(point, batch)
        whole = out.read_bytes().count(b"\n") - 1
        file.append(point, [late])
    assert [row.run for row in onell.load(out)] == [*range(1, whole + 1), 10]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"seed": 2, "budget": 500}, "seed 1, not 2"),
        ({"budget": 501}, "budget 500, not 501"),
        ({}, "budget 500, not none"),
        ({"budget": 500, "time_limit": 9}, "time_limit none, not 9.0"),
        ({"budget": 500, "target": 9}, "target none, not 9"),
        ({"budget": 500, "engine": "patch"}, "engine none, not patch"),
    ],
)
def test_other_settings_are_refused_and_change_nothing(out, options, reason):
    grid(1, budget=5e2, out=out)
    out.write_bytes(before := out.read_bytes()[:-9])
    with pytest.raises(ValueError, match=reason):
        grid(2, out=out, **options)
    assert out.read_bytes() == before


@pytest.mark.parametrize(
    "content",
    [
        b"name,age\nAda,36\n",
        b"my notes",
        b"\x89PNG\r\n\x1a\n\0\0",
        VERSION_1.read_bytes().replace(b"onell-1", b"onell-2"),
        VERSION_1.read_bytes().replace(b"651", b"many"),
    ],
)
def test_a_file_that_is_not_ours_is_left_untouched(out, content):
    out.write_bytes(content)
    with pytest.raises(onell.FormatError, match=r"runs\.csv, line"):
        grid(out=out)
    assert out.read_bytes() == content


def test_saving_replaces_no_file(out):
    runs, before = grid(1, out=out), out.read_bytes()
    with pytest.raises(FileExistsError):
        runs.save(out)
    assert out.read_bytes() == before


def test_a_second_writer_in_this_process_is_refused(out):
    with closing(ResultsFile(str(out))), pytest.raises(BlockingIOError):
        grid(out=out)
    assert len(grid(out=out)) == 36


@posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_forked_workers_do_not_keep_the_lock(out):
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        grid(1, out=out, executor=pool)
        assert len(grid(2, out=out, executor=pool)) == 12


def test_rows_of_another_version_are_kept_with_a_warning(out):
    grid(1, out=out)
    out.write_text(out.read_text().replace(f",{onell.__version__},", ",0.0.1,"))
    with pytest.warns(UserWarning, match=r"rows of onell 0\.0\.1"):
        assert grid(2, out=out)[0].version == "0.0.1"


def test_the_replay_of_an_older_row_promises_nothing():
    with pytest.warns(UserWarning, match=r"of onell 0\.1\.0; .* may make another run"):
        onell.load(VERSION_1).select(algorithm="rls", problem="onemax")[0].replay()


def test_a_folder_is_no_results_file(tmp_path):
    with pytest.raises(ValueError, match="not a regular file"):
        grid(out=tmp_path)
