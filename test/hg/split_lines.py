"""Stores the zip on stdin as the old zipdoc extension did."""
import io
import sys
import zipfile

source = zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read()))
stored = io.BytesIO()
with zipfile.ZipFile(stored, "w") as target:
    for name in source.namelist():
        data = source.read(name)
        target.writestr(name, b">\r\n <".join(data.split(b"><")) if name.lower().endswith(".xml") else data)
sys.stdout.buffer.write(stored.getvalue())
