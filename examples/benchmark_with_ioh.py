"""An IOHprofiler benchmark, whose folder IOHanalyzer and iohinspector read. It needs ioh."""

import ioh

import onell

for algorithm in (onell.FastGA(), onell.OnePlusOneEA()):
    name = type(algorithm).__name__
    ioh.Experiment(
        onell.IohAlgorithm(algorithm, budget=2000, seed=1),
        fids=[1, 2, 19],  # OneMax, LeadingOnes and the Ising ring
        iids=[1, 2],
        dims=[16, 64],
        reps=3,
        problem_class=ioh.ProblemClass.PBO,
        algorithm_name=name,
        output_directory="ioh-data",
        folder_name=name,
        zip_output=False,
    )()
print("the logs are in ioh-data")
