from inrc2.experiments.results import read_results


def outcome(folder):
    rosters = {f.relative_to(folder): f.read_bytes() for f in folder.glob("*/seed-*/sol-*")}
    return [(r.instance, r.seed, r.status, r.costs) for r in read_results(folder)], rosters
