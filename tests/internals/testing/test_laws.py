"""`check_laws` and `OrderedGroupTests` pass sound groups, and fault those that only come near."""

from ordgroups import QQ, Hahn
from ordgroups.groups.series.hahn import HahnElement
from tests.testing.test_laws import violation


def test_hahn_order_led_by_the_greatest_index_is_caught(monkeypatch):
    def less(self, first, second):
        gap = (HahnElement(self.group, second) - HahnElement(self.group, first)).items()
        return bool(gap) and gap[-1][1] > 0

    monkeypatch.setattr(HahnElement, "_less", less)
    assert violation(Hahn(QQ)).law == "least_index_dominates"
