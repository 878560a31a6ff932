"""A curve with no date takes the day of its calculation, which is in its handle. So that day is fixed."""

from contextlib import contextmanager

from addin.functions.build import building

_DAY = 46375  # 2026-12-19


@contextmanager
def on_recording_day():
    real, building.current_day = building.current_day, lambda: _DAY
    try:
        yield
    finally:
        building.current_day = real
