"""The quotes of a currency pair: spot, FX swap points and cross-currency basis."""
