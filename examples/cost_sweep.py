"""Sweeps the price of a cabinet on a Dask cluster: the dearer they are, the fewer are built."""

import numpy as np
from distributed import Client

import tiernet


def grid_town(cabinet_price: float, side: int = 7) -> tiernet.Problem:
    corners = np.arange(side * side).reshape(side, side)
    across = np.column_stack([corners[:, :-1].ravel(), corners[:, 1:].ravel()])
    down = np.column_stack([corners[:-1].ravel(), corners[1:].ravel()])
    edges = np.vstack([across, down])
    metres = np.random.default_rng(1).integers(40, 120, len(edges))
    # Feeder cable runs in the ducts of every other street, and is dear elsewhere.
    feeder_price = np.where(np.arange(len(edges)) % 2 == 0, 1, 8)
    cost = np.column_stack([metres * feeder_price, metres * 3])
    return tiernet.Problem.from_arrays(
        edges,
        cost,
        levels=["feeder", "drop"],
        roots=[0],
        customers=corners.ravel()[2::3],
        facility_cost=cabinet_price,
    )


def main() -> None:
    prices = [0, 25, 50, 100, 200, 400, 800]
    # For a cluster of your own: Client("tcp://scheduler:8786").
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as client:
        designs = tiernet.solve_many(map(grid_town, prices), executor=client.get_executor(), time_limit=60)
        for price, design in zip(prices, designs, strict=True):
            cabinets = len(design.to_dict()["facilities"])
            print(f"price {price}: cost {design.objective}, cabinets {cabinets}, {design.status}")


if __name__ == "__main__":
    main()
