"""Dask clusters on loopback."""


def local_cluster(workers, processes=True, threads=1):
    from distributed import LocalCluster

    return LocalCluster(
        n_workers=workers,
        threads_per_worker=threads,
        processes=processes,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
    )


def jobs_held(client, workers=None):
    """What lazymc has put on the scheduler, and on the given workers or all of them."""
    on_workers = client.run(lambda dask_worker: list(dask_worker.plugins), workers=workers).values()
    central = client.run_on_scheduler(
        lambda dask_scheduler: [
            *dask_scheduler.plugins,
            *dask_scheduler.worker_plugins,
            *dask_scheduler.handlers,
        ]
    )
    return [name for names in (central, *on_workers) for name in names if name.startswith("lazymc")]
