from inrc2._support.arrays import Bools

class Matching:
    def __init__(self, kind_skills: Bools) -> None: ...
