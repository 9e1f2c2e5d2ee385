"""A Gymnasium environment. A step is a week, and its action shapes our cost-to-go.

python examples/gymnasium_env.py
"""

import gymnasium
import numpy as np

import inrc2


class RosteringEnv(gymnasium.Env):
    """An episode is one instance, and its rewards add up to minus the instance's cost.

    The action adds a price of up to ±30 to each day and to each weekend worked this week. So zeros
    leave our solver as it is. The observation is the share of the weeks that has passed, and the
    shares of the contracts' days and weekends that are used up.
    """

    HIGHEST_PRICE = 30
    VIOLATION_PENALTY = 10_000

    def __init__(self, instances, timeout=1.0):
        self.instances, self.timeout = instances, timeout
        self.action_space = gymnasium.spaces.Box(-1, 1, shape=(2,))
        self.observation_space = gymnasium.spaces.Box(0, 2, shape=(3,))

    def reset(self, *, seed=None, options=None):
        super().reset(seed=seed)
        self.instance = self.instances[self.np_random.integers(len(self.instances))]
        self.history, self.rosters, self.cost_so_far = self.instance.history, [], 0
        return self.observe(), {}

    def step(self, action):
        scenario = self.instance.scenario
        *earlier, week = seen = self.instance.weeks[: len(self.rosters) + 1]
        settings = {"timeout": self.timeout, "seed": int(self.np_random.integers(2**31))}
        problem = inrc2.WeekProblem(scenario, self.history, week, earlier, **settings)

        day_price, weekend_price = self.HIGHEST_PRICE * action
        cost_to_go = problem.cost_to_go  # Its table is [nurse, state, weekend, days].
        cost_to_go.table[:] += day_price * np.arange(8)
        cost_to_go.table[:, :, 1, :] += weekend_price
        roster = inrc2.solve_week(
            scenario, self.history, week, cost_to_go=cost_to_go, **settings
        ).roster

        self.rosters.append(roster)
        self.history = inrc2.next_history(scenario, self.history, roster)
        score = inrc2.score(inrc2.Instance(scenario, self.instance.history, seen), self.rosters)
        reward = self.cost_so_far - score.total - self.VIOLATION_PENALTY * (not score.feasible)
        self.cost_so_far = score.total
        ended = len(seen) == len(self.instance.weeks) or not score.feasible
        return self.observe(), float(reward), ended, False, {"feasible": score.feasible}

    def observe(self):
        scenario, nurses = self.instance.scenario, self.history.nurses
        contract_named = {contract.name: contract for contract in scenario.contracts}
        contracts = [contract_named[nurse.contract] for nurse in scenario.nurses]
        most_days = sum(contract.assignments.maximum for contract in contracts)
        most_weekends = sum(contract.max_weekends for contract in contracts)
        shares = [
            self.history.week / scenario.weeks,
            sum(past.assignments for past in nurses) / max(most_days, 1),
            sum(past.weekends for past in nurses) / max(most_weekends, 1),
        ]
        return np.clip(shares, 0, 2).astype(np.float32)


def episode_cost(env, action):
    """What the policy costs that always takes this action."""
    env.reset(seed=1)
    cost, ended = 0.0, False
    while not ended:
        _, reward, ended, _, _ = env.step(np.array(action, np.float32))
        cost -= reward
    return cost


if __name__ == "__main__":
    env = RosteringEnv([inrc2.example_instance()])
    for action in ([0, 0], [1, 0], [0, -1]):
        print(f"The action {action} costs {episode_cost(env, action):.0f}.")
