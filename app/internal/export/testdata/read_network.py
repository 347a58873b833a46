"""Read network files with igraph or networkx, and print them as JSON.

Usage: read_network.py READER:FILE ...
"""

import importlib
import json
import sys
from typing import Any


def with_igraph(path: str) -> dict[str, Any]:
    graph = importlib.import_module("igraph").Graph
    g = graph.Read_GraphML(path) if path.endswith("ml") else graph.Read(path)
    return {
        "directed": g.is_directed(),
        "nodes": [v.attributes() for v in g.vs],
        "ties": [
            {"from": e.source, "to": e.target, **e.attributes()} for e in g.es
        ],
    }


def with_networkx(path: str) -> dict[str, Any]:
    nx = importlib.import_module("networkx")
    read = {"graphml": nx.read_graphml, "gexf": nx.read_gexf}
    g = read.get(path.rsplit(".", 1)[1], nx.read_pajek)(path)
    number = {node: i for i, node in enumerate(g)}
    return {
        "directed": g.is_directed(),
        "nodes": [{"label": node, **data} for node, data in g.nodes.items()],
        "ties": [
            {"from": number[a], "to": number[b], **data}
            for a, b, data in g.edges(data=True)
        ],
    }


def main() -> None:
    readers = {"igraph": with_igraph, "networkx": with_networkx}
    jobs = [argument.split(":", 1) for argument in sys.argv[1:]]
    text = json.dumps([readers[reader](path) for reader, path in jobs])
    print(json.dumps(json.loads(text, parse_constant=lambda _: None)))


if __name__ == "__main__":
    main()
