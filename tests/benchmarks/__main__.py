"""Print benchmark tables: python -m tests.benchmarks [NAME ...]."""

import argparse
import sys

from tests.datasets import DATA, MISSING

from . import (
    arcs,
    attributes,
    classic,
    confidence,
    drawing,
    edge_louvain,
    first_calls,
    first_use,
    ground_truth,
    hierarchies,
    inference,
    line_graphs,
    links,
    nodes,
    on_dask,
    papers,
    release,
    results,
    scaling,
    steering,
    streams,
)

BENCHMARKS = {
    "edge-louvain": edge_louvain.speed,
    "edge-leiden": line_graphs.leiden,
    "kinds": line_graphs.kinds,
    "e1": line_graphs.one_hop,
    "lazy": line_graphs.lazy,
    "alp": arcs.speed,
    "link": links.speed,
    "inference": inference.cost,
    "inference-ten-million": inference.ten_million,
    "inference-checks": inference.checks,
    "hierarchy": hierarchies.run,
    "hierarchy-speed": hierarchies.run_speed,
    "growth": scaling.growth,
    "large": scaling.large_graphs,
    "two-threads": scaling.two_threads,
    "hundred-million": scaling.hundred_million,
    "threads": scaling.threads,
    "dask-quality": on_dask.quality,
    "dask": on_dask.parquet_to_parquet,
    "stream": streams.run,
    "warm-start": streams.warm_start,
    "steering": steering.run,
    "ctrl-c": scaling.interruption,
    "nodes": nodes.from_arrays,
    "backend": nodes.backend,
    "speed-ups": classic.beside_networkx,
    "classic": classic.beside_igraph,
    "hlp": nodes.hierarchy,
    "first-use": first_use.run,
    "warm-cache": first_calls.warm_cache,
    "empty-cache": first_calls.empty_cache,
    "warm-priority": first_calls.warm_priority,
    "small-graphs": first_calls.small_graphs,
    "priority": first_use.priority,
    "conversion": edge_louvain.conversion,
    "drawing": drawing.speed,
    "cover-scores": links.cover_scores,
    "results": results.reading,
    "tables": results.tables,
    "layers": attributes.layers,
    "describe": attributes.describing,
    "consensus": confidence.consensus,
    "significance": confidence.significance,
    "release-labels": release.labels,
    "release-speed": release.speed,
    "release-ten-million": release.ten_million,
    "papers": papers.run,
    "ground-truth": ground_truth.run,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)}; default: all")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"unknown: {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}")
    if not DATA.is_dir():
        sys.exit(MISSING)
    for name in names:
        BENCHMARKS[name]()
