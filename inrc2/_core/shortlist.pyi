class Workspace:
    narrow_blocks: int
    wide_blocks: int
    longest_pause: int

class Shortlist:
    size: int
