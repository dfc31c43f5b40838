from domains.common.thermostat import Thermostat


def level_after(*passes):
    thermostat = Thermostat()
    for change, progress in passes:
        thermostat.record(change, progress)
    return thermostat.level


def test_the_level_falls_with_the_budget_and_faster_after_a_loss():
    assert level_after((5, 0.05)) < level_after((-5, 0.05)) == 0.95


def test_the_level_rises_when_a_pass_changes_nothing():
    assert level_after((-5, 0.5), (0, 0.51)) > level_after((-5, 0.5))


def test_the_level_moves_without_a_budget_and_stays_in_range():
    assert level_after(*[(5, 0.0)] * 1000) == 0
    assert level_after(*[(0, 0.0)] * 1000) == 1
