class Splicer:
    looks: int
