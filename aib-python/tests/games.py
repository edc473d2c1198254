"""Games that several tests share. Those of the gallery are stated as the macro states them."""

from itertools import combinations

import aib
from aib import quicksum


def subsets(items, most):
    return [set(each) for size in range(most + 1) for each in combinations(items, size)]


def knapsack(profit, weight, capacity, cost, budget):
    game, items = aib.Game(), range(len(profit))
    remove = game.leader.add_vars(items, vtype="binary", name="remove")
    pack = game.follower.add_vars(items, vtype="binary", name="pack")
    game.leader.add(quicksum(cost[i] * remove[i] for i in items) <= budget, name="budget")
    game.follower.maximize(quicksum(profit[i] * pack[i] for i in items))
    game.follower.add(quicksum(weight[i] * pack[i] for i in items) <= capacity, name="capacity")
    game.follower.add({i: pack[i] <= 1 - remove[i] for i in items}, name="left")
    return game


def best_packing(profit, weight, capacity, removed):
    left = [i for i in range(len(profit)) if i not in removed]
    fitting = [it for it in subsets(left, len(left)) if sum(weight[i] for i in it) <= capacity]
    return max(sum(profit[i] for i in it) for it in fitting)


PROFIT, WEIGHT, CAPACITY = [11, 7, 6, 3], [7, 5, 6, 4], 12


def small_knapsack(budget=2):
    return knapsack(PROFIT, WEIGHT, CAPACITY, [1] * 4, budget)


def small_optimum(budget):
    return min(best_packing(PROFIT, WEIGHT, CAPACITY, it) for it in subsets(range(4), budget))


def influence(neighbours, weight, blocks, seeds):
    game, nodes = aib.Game(), list(neighbours)
    block = game.leader.add_vars(nodes, vtype="binary", name="block")
    game.leader.add(sum(block[v] for v in nodes) <= blocks, name="budget")
    seed = game.follower.add_vars(nodes, vtype="binary", name="seed")
    reached = game.follower.add_vars(nodes, ub=1, name="reached")
    game.follower.maximize(sum(weight[v] * (1 - block[v]) * reached[v] for v in nodes))
    game.follower.add(seed.sum() <= seeds, name="seeds")
    game.follower.add(seed <= 1 - block, name="open")
    cover = {v: reached[v] <= seed[v] + sum(seed[u] for u in neighbours[v]) for v in nodes}
    game.follower.add(cover, name="cover")
    return game


def bidding(cost, capacity, energy, cap, rivals, demand):
    game, periods, others = aib.Game(), range(len(demand)), range(len(rivals))
    bid = game.leader.add_vars(periods, ub=cap, name="bid")
    offer = game.leader.add_vars(periods, ub=capacity, name="offer")
    sold = game.follower.add_vars(periods, name="sold")
    bought = game.follower.add_vars(periods, others, ub=lambda at: rivals[at[1]][1], name="bought")
    game.follower.minimize(bid @ sold + bought.prod(lambda at: rivals[at[1]][0]))
    game.follower.add(sold <= offer, name="offered")
    balance = [sold[t] + bought.sum(t, "*") == demand[t] for t in periods]
    price = game.leader.dual_of(game.follower.add(balance, name="balance"), name="price")
    game.leader.maximize((price - cost) @ sold)
    game.leader.add(offer.sum() <= energy, name="energy")
    return game


def robust_location():
    """Zeng and Zhao (2013)."""
    game = aib.Game()
    opened = game.leader.add_vars(3, vtype="binary", name="open")
    size = game.leader.add_vars(3, name="size")
    game.leader.cost([400, 414, 326] @ opened + [18, 25, 20] @ size)
    game.leader.add(size <= 800 * opened, name="built")
    surge = game.follower.add_vars(3, ub=1, name="surge")
    game.follower.add([surge.sum() <= 1.8, surge[0] + surge[1] <= 1.2], name="limit")
    send = game.recourse.add_vars(3, 3, name="send")
    game.recourse.minimize(send.prod([[22, 33, 24], [33, 23, 30], [20, 25, 27]]))
    game.recourse.add((send.sum(s, "*") <= size[s] for s in size), name="made")
    demand = [206, 274, 220] + 40 * surge
    game.recourse.add((send.sum("*", m) >= demand[m] for m in surge), name="met")
    return game


def moore_and_bard():
    """Moore and Bard (1990), whose optimum is -22 at x = 2, y = 2."""
    game = aib.Game()
    x = game.leader.add_var(vtype="integer", name="x")
    y = game.follower.add_var(vtype="integer", name="y")
    game.leader.minimize(-x - 10 * y)
    game.follower.minimize(y)
    rows = [-25 * x + 20 * y <= 30, x + 2 * y <= 10, 2 * x - y <= 15, 2 * x + 10 * y >= 15]
    game.follower.add(rows, name="row")
    return game


def unproved(dual_bound=None):
    """No bound can be proved for the dual of `first`."""
    game = aib.Game()
    x = game.leader.add_var(vtype="binary", name="x")
    y, z = (game.follower.add_var(lb=None, name=name) for name in "yz")
    game.follower.maximize(y + z)
    game.follower.add(2 * y + 3 * z == 6 - x, name="first", dual_bound=dual_bound)
    game.follower.add(5 * y - 7 * z == 1, name="second")
    return game


# Its optimum is 19. Without the set it would be 24, and without the first indicator 22.
LOGIC_LP = """Maximize
 profit: 3 x + 2 y + 6 pick + n + 4
Subject To
 both: 1 <= x + y <= 4
 low: pick = 1 -> 1 <= x <= 2
 none: pick = 0 -> n = 0
 last: 2 n - y <= 7
Bounds
 x <= 3
 -1 <= y <= 2.5
 n <= 5
Binaries
 pick
Generals
 n
SOS
 either: S1:: x:1 y:2
End
"""


def solve_within(game, budget, options):
    """A step of a sweep, which a worker runs."""
    game = game.copy()
    game.leader.add(game["remove"].sum() <= budget, name="tighter")
    return game.solve(options=options)
