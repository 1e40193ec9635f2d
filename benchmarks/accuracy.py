"""How often method="auto" is right: python benchmarks/accuracy.py [--seeds 20] [--awkward]"""

import argparse
import sys
import time
from pathlib import Path

import numpy as np

import reliabook as rb

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import problems


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--awkward", action="store_true", help="our own problems instead")
    parser.add_argument("--only", metavar="NAME", help="just this problem")
    options = parser.parse_args()
    chosen = problems.awkward() if options.awkward else problems.published()
    if options.only:
        if options.only not in chosen:
            parser.error(f"--only takes one of {', '.join(chosen)}")
        chosen = {options.only: chosen[options.only]}
    print("| Problem | pf | Method | Within 10% | Covered | Worst error | Evaluations | Seconds |")
    print("|---|---|---|---|---|---|---|---|")
    hits, covers = [], []
    for name, (model, pf) in chosen.items():
        started = time.process_time()
        runs = [rb.failure_probability(model, seed=seed) for seed in range(options.seeds)]
        seconds = (time.process_time() - started) / len(runs)
        errors = np.array([abs(run.pf / pf - 1) for run in runs])
        covered = [run.interval[0] <= pf <= run.interval[1] for run in runs]
        hits.append(np.mean(errors <= 0.1))
        covers += covered
        print(
            f"| {name} | {pf:.3g} | {', '.join(sorted({run.method for run in runs}))} "
            f"| {np.sum(errors <= 0.1)}/{len(runs)} | {sum(covered)}/{len(runs)} "
            f"| {errors.max():.1%} | {max(run.evaluations for run in runs):.1e} | {seconds:.1f} |",
            flush=True,
        )
    print(f"\nThe interval covered the truth in {np.mean(covers):.1%} of {len(covers)} runs.")
    return int(min(hits) < 0.95 or np.mean(covers) < 0.9)


if __name__ == "__main__":
    sys.exit(main())
