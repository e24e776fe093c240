"""The filter to beat: one process for each file, rewriting it with Python's zipfile, as the public filters do."""
import sys
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

compression = ZIP_STORED if sys.argv[1] == "clean" else ZIP_DEFLATED
source = ZipFile(BytesIO(sys.stdin.buffer.read()))
output = BytesIO()
with ZipFile(output, "w") as target:
    for member in source.infolist():
        target.writestr(ZipInfo(member.filename), source.read(member), compression)
sys.stdout.buffer.write(output.getvalue())
