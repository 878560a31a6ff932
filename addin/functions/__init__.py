"""The CURVE_* functions. Importing this package registers them, in the order that the help lists them."""

from addin.functions import build, read, desk, trades, what_if, risk, history, dates, help  # noqa: F401, I001
