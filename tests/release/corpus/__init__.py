"""Thousands of tables with what release cbaf13b made of them, so that the reader can be changed safely.

`python -m tests.release.corpus` replays them. `sources/` wrote them, and `python -m tests.release.record`
keeps them with their outcomes, so a replay depends on nothing but the recorded files.
"""
