import itertools

import pytest

import onell

ioh = pytest.importorskip("ioh")


def pbo(number, instance=1, n=16):
    return ioh.get_problem(number, instance, n, ioh.ProblemClass.PBO)


@pytest.mark.parametrize("instance", [1, 2, 51])
@pytest.mark.parametrize("number", range(1, 26))
def test_every_pbo_problem_is_taken_as_it_is(number, instance):
    problem = pbo(number, instance, 9)
    result = onell.maximize(problem, seed=1, budget=1000)
    assert result.evaluations == problem.state.evaluations
    assert result.fitness == problem.state.current_best.y == problem(result.x.astype(int).tolist())
    if result.stop == "optimum":
        assert result.fitness == max(problem(list(map(list, itertools.product([0, 1], repeat=9)))))
    else:
        assert result.evaluations == 1000


def test_the_optimum_ends_a_run_that_has_no_budget():
    assert onell.maximize(pbo(1), seed=1).stop == "optimum"
    with pytest.raises(ValueError, match="budget"):
        onell.maximize(pbo(18))


@pytest.mark.parametrize("vectorized", [False, True])
def test_the_direction_is_the_problems_own(vectorized):
    problem = ioh.wrap_problem(
        lambda x: float(sum(x)),
        "ones_to_minimise",
        ioh.ProblemClass.INTEGER,
        dimension=12,
        optimization_type=ioh.OptimizationType.MIN,
        lb=0,
        ub=1,
    )
    assert onell.maximize(problem, seed=1, budget=900, vectorized=vectorized).fitness == 0


def test_a_wrong_size_or_kind_is_refused():
    with pytest.raises(ValueError, match="16"):
        onell.maximize(pbo(1), 15)
    with pytest.raises(TypeError, match="bits"):
        onell.maximize(ioh.get_problem(1, 1, 5), budget=9)


class Recording(onell.IohAlgorithm):
    results = []  # noqa: RUF012 (shared by the copies that the experiment makes)

    def __call__(self, problem):
        self.results.append(super().__call__(problem))


def conduct(algorithm, folder):
    ioh.Experiment(
        algorithm,
        fids=[1, 18],
        iids=[1, 2],
        dims=[6],
        reps=3,
        problem_class=ioh.ProblemClass.PBO,
        output_directory=str(folder),
        zip_output=False,
    )()


def test_an_experiment_gives_every_run_its_own_repeatable_seed(tmp_path):
    for folder in ("first", "second"):
        conduct(Recording(onell.FastGA(), budget=200, seed=1), tmp_path / folder)
    first, second = Recording.results[:12], Recording.results[12:]
    assert first == second and len({result.seed for result in first}) == 12


def test_a_bare_algorithm_may_be_handed_to_an_experiment(tmp_path):
    conduct(onell.FastGA(), tmp_path)
    assert len(list(tmp_path.rglob("*.json"))) == 2
