"""How large an unrolling may grow. A thousand philosophers who eat four times need a tenth of this."""

MOST_EVENTS = 300_000
MOST_RESERVATIONS = 80_000
MOST_INSTRUCTIONS = 5_000_000
MOST_TERMS = 1_500_000
MOST_FORMULA_TERMS = 900_000
MOST_PAIRS = 60_000
MOST_ITEMS = 100_000
LONGEST_SET_UP = 10_000


class TooBig(Exception):
    """The unrolling passed a limit, which the message names."""
