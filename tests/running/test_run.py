import _thread
import gc
import threading
import time
import weakref

import numpy as np
import pytest

import onell
from onell._running.options import checked_options
from onell._running.run import Run


def test_the_last_iteration_is_finished_and_a_begun_one_counts():
    run = onell.StaticGA(5, counting="textbook").run
    for seed in range(20):
        result = run(onell.OneMax(30), seed=seed)
        assert result.evaluations == 1 + 10 * result.iterations
    counted = [run(onell.OneMax(99), seed=1, budget=b).iterations for b in (1, 2, 11, 12)]
    assert counted == [0, 1, 1, 2]


def test_every_kind_of_seed_gives_an_integer_and_leaves_global_state_alone():
    before = np.random.get_state()[1].copy()
    generator = np.random.default_rng(1)
    seeds = [None, None, generator, generator, np.random.SeedSequence(1), np.int64(7), 2**200]
    seeds += [[1, 2], np.arange(3), np.random.PCG64(2), np.random.RandomState(1)]
    given = [onell.RLS().run(onell.OneMax(9), seed=seed).seed for seed in seeds]
    assert {type(seed) for seed in given} == {int} and len(set(given)) == len(seeds)
    assert np.array_equal(np.random.get_state()[1], before)


def test_the_one_fifth_rule_multiplies_a_double():
    seen = onell.OneFifthGA().run(onell.OneMax(2000), seed=1, trace=True)
    rule = onell.CustomGA(
        lambda s: (
            1 if s.evaluations == 1 else max(1, s.lam / 1.5) if s.improved else s.lam * 1.5**0.25
        )
    )
    assert rule.run(onell.OneMax(2000), seed=1, trace=True) == seen


def test_a_rule_is_told_the_state_and_has_a_stream_of_its_own():
    steps = []

    def rule(step):
        steps.append(step)
        return step.rng.integers(1, 200)

    result = onell.CustomGA(rule).run(onell.PlantedSat(50), seed=1)
    assert len(steps) == result.iterations
    assert max(s.lam for s in steps) == 50 == steps[0].n
    gains = np.diff([s.fitness for s in steps]) > 0
    assert gains.tolist() == [s.improved for s in steps[1:]]
    assert onell.CustomGA(rule).run(onell.PlantedSat(50), seed=1) == result


@pytest.mark.parametrize("lam", [0.5, -1, float("nan"), None, "2"])
def test_a_rule_must_return_a_lambda(lam):
    with pytest.raises((ValueError, TypeError), match="λ"):
        onell.CustomGA(lambda step: lam).run(onell.OneMax(50), seed=1)


# Each of these would take minutes or more, in one iteration or in making its instance.
ENDLESS = [
    (onell.StaticGA(2**39), onell.OneMax(2**40), {}),
    (onell.StaticGA(2**20), onell.OneMax(2**21), {"engine": "patch"}),
    (onell.StaticGA(2**20), onell.LeadingOnes(2**21), {}),
    (onell.StaticGA(2**19), onell.RandomLinear(2**20), {}),
    (onell.StaticGA(2**17), onell.PlantedSat(2**18, 2**18), {}),
    (onell.RLS(), onell.Jump(50, 5), {}),
    (onell.RLS(), onell.PlantedSat(2**21), {}),
    (onell.RLS(), onell.Function(sum, 50_000, 50_001), {}),
    (onell.CustomGA(lambda step: time.sleep(0.01) or 1), onell.OneMax(10**6), {}),
    (onell.LazyGA(-1e15, 50, -1e9, limit=3e6), onell.OneMax(2**30 + 1), {}),
]


@pytest.mark.parametrize(("algorithm", "problem", "options"), ENDLESS)
def test_the_clock_stops_anything(algorithm, problem, options):
    assert algorithm.run(problem, seed=1, time_limit=0.05, **options).stop == "time"


@pytest.mark.parametrize(("algorithm", "problem", "options"), ENDLESS)
def test_ctrl_c_stops_anything(algorithm, problem, options):
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        algorithm.run(problem, seed=1, time_limit=60, **options)
    assert isinstance(caught.value, onell.Interrupted)
    assert caught.value.result.stop == "interrupted"


@pytest.mark.parametrize("checkpoints", range(1, 12))
def test_a_run_that_is_stopped_inside_a_kernel_keeps_its_best(checkpoints):
    left = iter(range(checkpoints))

    def watch(run):
        if next(left, None) is None:
            raise KeyboardInterrupt

    ea, problem = onell.OnePlusOneEA(2**17), onell.OneMax(2**19)
    with pytest.raises(onell.Interrupted) as caught:
        Run(ea, problem, checked_options(ea, problem, seed=1, engine="patch"), watch).finish()
    assert problem(caught.value.result.x) == caught.value.result.fitness


def test_a_finished_run_is_freed_without_the_collector():
    problem = onell.PlantedSat(50)
    run = Run(onell.FastGA(), problem, checked_options(onell.FastGA(), problem, seed=1))
    gc.disable()
    try:
        run.finish()
        alive = weakref.ref(run)
        del run
        assert alive() is None
    finally:
        gc.enable()


def test_a_target_between_two_doubles_is_not_rounded_down():
    result = onell.RLS().run(onell.Linear([2.0**53] * 2), seed=1, start=[1, 0], target=2**53 + 1)
    assert result.fitness == 2.0**54
