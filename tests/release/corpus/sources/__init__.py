"""Where the cases come from. Each module's `cases(made)` yields a name, a function and its arguments.

They run only when the corpus is recorded, on the release itself. `made` gives a token for a handle.
"""
