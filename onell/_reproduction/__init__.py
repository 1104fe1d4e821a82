"""The paper's four figures, run again and set beside its points.

``runtimes.csv`` holds the points of those figures. They are the work of Denis Antipov, Maxim
Buzdalov and Benjamin Doerr: *Fast Mutation in Crossover-Based Algorithms*, Algorithmica 84(6),
2022.
"""
