"""The time left, by a clock that the tests set."""

import pytest

from fretlife.postprocess import progress


class Clock:
    now = 0.0

    def monotonic(self):
        return self.now


@pytest.fixture
def show(monkeypatch, capsys):
    """Gives what is shown for reports of (seconds since the last one, done, total)."""
    clock = Clock()
    monkeypatch.setattr(progress, "time", clock)
    monkeypatch.setenv("TERM", "xterm")

    def shown(reports, terminal=False):
        monkeypatch.setenv("TTY_COMPATIBLE", str(int(terminal)))
        monkeypatch.setenv("TTY_INTERACTIVE", str(int(terminal)))
        with progress.progress_display() as update:
            for seconds, done, total in reports:
                clock.now += seconds
                update("Sweep", done, total)
        return capsys.readouterr().err

    return shown


def test_a_log_gets_the_time_left_unless_the_run_is_short(show):
    assert show([(1, done, 5) for done in range(6)]) == ""
    assert show([(0, 0, 3), (60, 1, 3), (60, 2, 3), (60, 3, 3)]).splitlines() == [
        "Sweep: 1 of 3, about 0:02:00 left",
        "Sweep: 2 of 3, about 0:01:00 left",
    ]


@pytest.mark.parametrize("terminal", [False, True])
def test_stored_work_does_not_shorten_the_time_left(show, terminal):
    stored = [(0.01, done, 100) for done in range(90)]
    assert "about 0:10:00 left" in show([*stored, (60, 90, 100)], terminal)


def test_a_step_that_starts_again_is_timed_afresh(show):
    assert show([(0, 0, 4), (1, 4, 4), (5, 0, 3), (20, 1, 3)]) == "Sweep: 1 of 3, about 0:00:40 left\n"


def test_the_log_of_a_day_stays_short(show):
    assert 50 < len(show((10, done, 8640) for done in range(8640)).splitlines()) < 200
