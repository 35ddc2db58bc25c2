"""What a number is counted in. The reader converts units by it, and messages and docs name it."""

from typing import NamedTuple


class Dimension(NamedTuple):
    """For each measure, 1 if the number is counted in it, and -1 if it is counted per it.

    `words` complete the sentence "Enter …".
    """

    words: str
    currency: int = 0
    quantity: int = 0
    period: int = 0
    distance: int = 0

    @property
    def is_cost_per_unit(self) -> bool:
        return self.currency == 1 and self.quantity == -1


PLAIN_NUMBER = Dimension("a number")
WHOLE_NUMBER = Dimension("a whole number")
SHARE = Dimension("a share")
QUANTITY = Dimension("a quantity", quantity=1)
DISTANCE = Dimension("a distance", distance=1)
QUANTITY_PER_PERIOD = Dimension("a quantity per period", quantity=1, period=-1)
COST_PER_PERIOD = Dimension("a cost per period", currency=1, period=-1)
ONE_OFF_COST = Dimension("a cost that is paid once", currency=1)
COST_PER_SHIPMENT = Dimension("a cost per shipment", currency=1)
SHIPMENT_RATE = Dimension("a cost per shipment and distance unit", currency=1, distance=-1)
COST_PER_UNIT = Dimension("a cost per unit", currency=1, quantity=-1)
FREIGHT_RATE = Dimension("a cost per unit and distance unit", currency=1, quantity=-1, distance=-1)
COST_PER_KG = Dimension("a cost per kg", currency=1)
EMISSION_RATE = Dimension("kg per unit and distance unit", quantity=-1, distance=-1)
