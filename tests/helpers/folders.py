"""Writes long certificates by hand, with none of the product's code."""

import gzip
import hashlib
import json


def write(path, manifest, pieces):
    """A piece is bytes or a JSON value. The manifest's own `pieces`, if it has any, replace the true list."""
    path.mkdir(exist_ok=True)
    listed = []
    for name, value in pieces.items():
        content = value if isinstance(value, bytes) else json.dumps(value).encode()
        (path / f"{name}.gz").write_bytes(gzip.compress(content, 1))
        listed.append([name, len(content), hashlib.sha256(content).hexdigest()])
    head = {"format": "pegproof", "version": 3, "kind": "bound", "pieces": listed}
    (path / "manifest.json").write_text(json.dumps(head | manifest))
    return path


def read(path):
    """The manifest without its list, and the pieces, which must be JSON."""
    manifest = json.loads((path / "manifest.json").read_text())
    names = [name for name, _, _ in manifest.pop("pieces")]
    return manifest, {name: json.loads(gzip.decompress((path / f"{name}.gz").read_bytes())) for name in names}
