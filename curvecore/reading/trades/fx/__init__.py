"""A blotter's trades in two currencies: FX forwards, FX swaps and cross-currency swaps."""
