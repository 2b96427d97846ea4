"""How many sentences with quantifiers `prove` decides, how quickly, and whether rightly."""

import time
from statistics import median

from ordgroups import UndecidedError
from ordgroups.symbolic import prove
from tests.benchmarks.measure import head, row, seconds
from tests.symbolic.sentences import SENTENCES, WORDS, group


def sentences():
    times, quick, left = [], 0, []
    for name, (claim, truth) in SENTENCES.items():
        for word in WORDS:
            start = time.perf_counter()
            try:
                verdict = prove(claim, over=group(word))
            except UndecidedError:
                verdict = None
            times.append(time.perf_counter() - start)
            assert verdict is None or bool(verdict) == truth(word), (name, word)
            if verdict is not None and times[-1] <= 2:
                quick += 1
            else:
                left.append((name, group(word), verdict is not None, seconds(times[-1])))
    head("Questions", "Decided within 2 s", "Median", "Longest")
    row(len(times), quick, seconds(median(times)), seconds(max(times)))
    head("The others", "Group", "Decided", "Time")
    for cells in left:
        row(*cells)
