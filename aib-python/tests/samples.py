"""Seeded models and games, for the tests of solvers and of long work."""

import random

import aib


def endless() -> aib.Model:
    """A market split. Any solver has a point at once, and none proves one best within hours."""
    rng, model = random.Random(0), aib.Model()
    take = model.add_vars(70, vtype="binary", name="take")
    over, under = model.add_vars(8, name="over"), model.add_vars(8, name="under")
    for row in range(8):
        weights = [rng.randrange(100) for _ in take]
        total = aib.quicksum(weights[i] * take[i] for i in take)
        model.add(total - over[row] + under[row] == sum(weights) // 2)
    model.minimize(1 + aib.quicksum(over[row] + under[row] for row in over))
    return model


def mixed_model(seed: int) -> aib.Model:
    """Every kind of bound and row. Some are infeasible, and some unbounded."""
    rng, model = random.Random(seed), aib.Model()
    kinds = ["continuous"] if seed % 4 == 0 else ["continuous", "integer", "binary"]
    boxes = [(0, 6), (-4.5, 3.5), (-5, -1), (2, 2), (0, 1)]
    rays = [(0, None), (None, 4), (None, None)]
    columns = []
    for _ in range(rng.randint(1, 7)):
        vtype = rng.choice(kinds)
        domains = {"continuous": boxes + rays, "integer": boxes, "binary": [(0, 1), (0, 0), (1, 1)]}
        lb, ub = rng.choice(domains[vtype])
        columns.append(model.add_var(lb=lb, ub=ub, vtype=vtype))

    def expression() -> aib.Expr:
        return aib.quicksum(rng.randint(-5, 5) * column for column in columns)

    for _ in range(rng.randint(0, 4)):
        side = rng.randint(-6, 9)
        lower, upper = rng.choice([(None, side), (-side, None), (side, side), (side - 7, side)])
        model.add(aib.between(lower, expression(), upper))
    rng.choice([model.minimize, model.maximize])(expression() + rng.randint(-9, 9))
    return model


def interdiction(seed: int, vtype: str = "binary", size: int = 7) -> aib.Game:
    rng, game, items = random.Random(seed), aib.Game(), range(size)
    remove = game.leader.add_vars(items, vtype="binary", name="remove")
    pack = game.follower.add_vars(items, vtype=vtype, ub=1, name="pack")
    game.leader.add(aib.quicksum(rng.randint(1, 3) * remove[i] for i in items) <= 4)
    game.follower.maximize(aib.quicksum(rng.randint(1, 20) * pack[i] for i in items))
    game.follower.add(aib.quicksum(rng.randint(1, 9) * pack[i] for i in items) <= 15)
    game.follower.add({i: pack[i] <= 1 - remove[i] for i in items})
    return game


def general_sum(seed: int, leader: str, follower: str) -> aib.Game:
    rng, game = random.Random(seed), aib.Game()
    x = game.leader.add_vars(2, vtype=leader, ub=4, name="x")
    y = game.follower.add_vars(3, vtype=follower, ub=5, name="y")

    def weighted(family: aib.Family, least: int) -> aib.Expr:
        return aib.quicksum(rng.randint(least, 6) * var for var in family.values())

    for _ in range(3):
        game.follower.add(weighted(x, -4) + weighted(y, -2) <= rng.randint(3, 20))
    game.follower.maximize(weighted(y, -1))
    game.leader.minimize(weighted(x, -6) + weighted(y, -6))
    return game
