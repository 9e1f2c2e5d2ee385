from dataclasses import dataclass
@dataclass(frozen=True)
class LookaheadParameters:
    weeks:int=8
    samples:int=1
    samples2:int=1
    samples3:int=1
    iterations:int=28
    temperature:float=3
    skill_temperature:float=1
    damping:float=4
    known_width:float=.1
    forecast_width:float=.2
    sample_width:float=.1
    minimum_weight:float=15
    sample_minimum_weight:float=40
    demand_scale:float=1
    least_curvature:float=1
    supply_give:float=1
    skill_give:float=1
    crowding:float=1
    directions:int=48
    own_share:float=.2
    guard:float=600
    surprise:float=.03
