"""What rules are made of: the `rule`, its `dials` and `changes`, and a base for `capacities`."""

from tuflp_core.model.rules.base.capacities import (
    CapacityRule as CapacityRule,
    RowWords as RowWords,
)
from tuflp_core.model.rules.base.changes import Changes as Changes, changed_tables as changed_tables
from tuflp_core.model.rules.base.dials import (
    Dial as Dial,
    longer_distances as longer_distances,
    lower_numbers as lower_numbers,
    round_numbers as round_numbers,
    setting_dial as setting_dial,
)
from tuflp_core.model.rules.base.rule import (
    ROUNDING as ROUNDING,
    TOLERANCE as TOLERANCE,
    Rule as Rule,
    flow_name as flow_name,
    in_money as in_money,
    in_units as in_units,
)
