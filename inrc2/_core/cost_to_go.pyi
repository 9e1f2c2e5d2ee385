from inrc2.horizon.cost_to_go import CostToGoTables

class CostToGoTracker:
    softness: float
    def __init__(self, costs: CostToGoTables, scale: float) -> None: ...
