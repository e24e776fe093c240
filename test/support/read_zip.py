"""Prints the zip on stdin as JSON, through a reader that is not ours. zipfile checks every CRC."""
import base64
import io
import json
import sys
import zipfile

with zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read())) as archive:
    entries = [
        {
            "name": entry.filename,
            "data": base64.b64encode(archive.read(entry)).decode(),
            "method": entry.compress_type,
            "mode": entry.external_attr >> 16,
            "comment": entry.comment.decode(errors="replace"),
        }
        for entry in archive.infolist()
    ]
    json.dump({"entries": entries, "comment": archive.comment.decode("latin1")}, sys.stdout)
