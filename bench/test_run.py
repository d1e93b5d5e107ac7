"""The benchmark's verdicts must be trustworthy: python3 -m unittest discover bench"""

import sys
import unittest

from run import Known, Row, judge, mean_seconds, measure, peer_result


def judged(status: str, objective: float | None, bound: float, known: Known, *, relaxed: bool = False) -> Row:
    row = Row("family", "case", status, objective, bound)
    judge(row, known, relaxed=relaxed)
    return row


class RunTest(unittest.TestCase):
    def test_false_claims_are_wrong(self) -> None:
        self.assertTrue(judged("optimal", 10**9 + 1, 10**9 + 1, Known(1e9, optimal=True)).wrong)
        self.assertTrue(judged("feasible", 12, 11, Known(10, optimal=False)).wrong)
        self.assertTrue(judged("optimal", 9, 9, Known(10, optimal=True)).wrong)
        self.assertTrue(judged("infeasible", None, 0, Known(10, optimal=True)).wrong)

    def test_honest_results_are_not(self) -> None:
        self.assertFalse(judged("feasible", 12, 9, Known(10, optimal=True)).wrong)
        self.assertFalse(judged("optimal", 10.5000001, 10.5, Known(10.5, optimal=True)).wrong)
        self.assertFalse(judged("optimal", 12, 12, Known(10, optimal=True), relaxed=True).wrong)
        self.assertEqual(judged("optimal", 9, 9, Known(10, optimal=False)).note, "beats the best known")

    def test_an_unproved_run_counts_as_the_limit(self) -> None:
        self.assertAlmostEqual(mean_seconds([("optimal", 0.9), ("failed", 0.01)], 3.9), 1.9)

    def test_a_component_that_the_peer_proves_is_not_its_result(self) -> None:
        def report(status: str, objective: float, bound: float) -> str:
            return f"SCIP Status : [{status}]\nPrimal Bound : {objective:+e}\nDual Bound : {bound:+e}\n"

        part = report("optimal solution found", 3, 3)
        self.assertEqual(peer_result(part + report("optimal solution found", 8, 8)), ("optimal", 8, 8))
        self.assertEqual(peer_result(part + report("time limit reached", 9, 7)), ("feasible", 9, 7))
        self.assertEqual(peer_result(part + report("time limit reached", 1e20, 7)), ("unknown", None, 7))

    def test_a_late_process_is_killed(self) -> None:
        run = measure([sys.executable, "-c", "import time; time.sleep(30)"], kill_after=0.1)
        self.assertLess(run.exit_code, 0)
        self.assertLess(run.seconds, 10)
        self.assertLess(run.cpu_seconds, run.seconds + 0.1)
