import signal

import pytest
from distributed import Client, LocalCluster


@pytest.fixture
def cluster():
    """A client of two worker processes on loopback."""
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as local,
        Client(local) as client,
    ):
        yield client


@pytest.fixture
def ctrl_c():
    """SIGINT raises KeyboardInterrupt, even in a shell's background job, which starts with it ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
