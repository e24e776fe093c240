"""store, diff and merge zip-based documents with zipdoc

Run ``zipdoc install --hg`` to set a repository up, or name the documents yourself::

  [encode]
  **.docx = zipdocencode
  [decode]
  **.docx = zipdocdecode

The zipdoc command does all the work. ``zipdoc.node`` and ``zipdoc.script`` say where it is, and ``zipdoc.diff = no``
makes :hg:`diff` show the stored bytes.
"""

import os
import shutil
import struct
import subprocess
import tempfile
import threading

from mercurial import error, extensions, logcmdutil, patch, registrar

testedwith = b"6.3"

configtable = {}
configitem = registrar.configitem(configtable)
configitem(b"zipdoc", b"node", default=b"")
configitem(b"zipdoc", b"script", default=b"")
configitem(b"zipdoc", b"diff", default=True)
internalmerge = registrar.internalmerge()

PROTOCOL = "1"
NUMBER = struct.Struct(">I")


def find_command(ui):
    """The recorded paths come first, since GUI clients have no node on PATH. An upgrade of node moves them."""
    path = os.pathsep.join([os.environ.get("PATH", os.defpath), "/usr/local/bin", "/opt/homebrew/bin"])
    node, script = (os.fsdecode(ui.config(b"zipdoc", key)) for key in (b"node", b"script"))
    node = shutil.which(node) or shutil.which("node", path=path)
    script = script or os.path.join(os.path.dirname(os.path.realpath(__file__)), "..", "..", "bin", "zipdoc.js")
    if node and os.path.isfile(script):
        return [node, script]
    if not node:
        raise OSError("node not found; install Node.js")
    command = shutil.which("zipdoc", path=path)
    if not command:
        raise OSError('not found; install the zipdoc package with npm, then run "zipdoc install --hg"')
    return [command]


class Server:
    """A running `zipdoc hg-process`, which ends when Mercurial closes its input. See src/hg/messages.ts."""

    def __init__(self, ui):
        # A pager would wait for ever if the process held Mercurial's stderr open.
        self.complaints = tempfile.TemporaryFile()
        self.process = subprocess.Popen(
            find_command(ui) + ["hg-process", PROTOCOL],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.complaints,
            # zipdoc opens no connection, and loading certificates doubles Node's start-up.
            env={name: value for name, value in os.environ.items() if name != "NODE_EXTRA_CA_CERTS"},
        )

    def exchange(self, fields):
        try:
            self.process.stdin.write(NUMBER.pack(len(fields)))
            for field in fields:
                self.process.stdin.write(NUMBER.pack(len(field)))
                self.process.stdin.write(field)
            self.process.stdin.flush()
            if self.read_number() != 3:
                raise EOFError
            return [self.read(self.read_number()) for _ in range(3)]
        except (OSError, EOFError):
            self.process.kill()
            self.process.wait()
            self.complaints.seek(0)
            raise OSError(os.fsdecode(self.complaints.read().strip()) or "it gave no proper answer")

    def read_number(self):
        return NUMBER.unpack(self.read(NUMBER.size))[0]

    def read(self, size):
        data = self.process.stdout.read(size)
        if len(data) < size:
            raise EOFError
        return data


# By process and thread: a large update forks workers, which must not share a pipe.
idle_servers = {}


def ask(ui, action, path, *contents):
    """Returns whether the action met no conflict, and its result. Any failure aborts the command."""
    owner = (os.getpid(), threading.get_ident())
    try:
        server = idle_servers.pop(owner, None) or Server(ui)
        status, message, data = server.exchange([action, path, *contents])
    except OSError as failure:
        raise error.Abort(
            b"%s: zipdoc failed: %s" % (path, os.fsencode(str(failure))),
            hint=b"check that zipdoc runs, then run 'zipdoc install --hg' again",
        )
    idle_servers[owner] = server
    ui.debug(b"zipdoc: %s %s\n" % (action, path))
    if message:
        ui.warn(message)
    return status == b"ok", data


def parent_versions(repo, path):
    names = [path, repo.dirstate.copied(path)]
    for parent in repo[None].parents():
        name = next((name for name in names if name and name in parent), None)
        if name:
            try:
                yield parent[name].data()
            except (error.CensoredNodeError, error.Abort):
                continue  # A censored revision has nothing to compare with.


def zipdocencode(data, params, ui, repo, filename, **kwargs):
    return ask(ui, b"encode", filename, data, *parent_versions(repo, filename))[1]


def zipdocdecode(data, params, ui, filename, **kwargs):
    return ask(ui, b"decode", filename, data)[1]


def is_document(fctx):
    filters = (function for matches, function, _ in fctx.repo()._encodefilterpats if matches(fctx.path()))
    return next(filters, None) is zipdocencode and not fctx.islink()


def define_merge_tool(name, action, description):
    def merge(repo, mynode, local, other, base, toolconf, backup):
        ours = local.fctx
        is_clean, data = ask(repo.ui, action, ours.path(), base.fctx.data(), ours.data(), other.fctx.data())
        ours.write(data, ours.flags())
        return False, 0 if is_clean else 1, False

    merge.__doc__ = description
    advice = b"%s is unresolved: edit it and use 'hg resolve --mark', or 'hg resolve --tool :zipdoc-theirs' (or -ours)\n"
    internalmerge(name, internalmerge.mergeonly, onfailure=advice, binary=True)(merge)


define_merge_tool(b"zipdoc", b"merge", "Merges the edits of two documents, and marks conflicts in the document.")
define_merge_tool(b"zipdoc-ours", b"merge-ours", "Like :zipdoc, but the local side wins each conflict.")
define_merge_tool(b"zipdoc-theirs", b"merge-theirs", "Like :zipdoc, but the other side wins each conflict.")

# Set while a diff is printed for a person. export, shelve and commit -i make patches, which need the real bytes.
display = threading.local()


def print_diff(original, ui, *args, **kwargs):
    outer = getattr(display, "ui", None)
    display.ui = ui if ui.configbool(b"zipdoc", b"diff") else None
    try:
        return original(ui, *args, **kwargs)
    finally:
        display.ui = outer


def diff_content(original, old, new, header, binary, opts):
    ui = getattr(display, "ui", None)
    files = [old[1], new[1]]
    if ui and not opts.text and any(fctx is not None and is_document(fctx) for fctx in files):
        texts = [None if fctx is None else ask(ui, b"show", fctx.path(), fctx.data())[1] for fctx in files]
        if texts[0] != texts[1]:
            old, new = (side[:4] + (text,) + side[5:] for side, text in zip((old, new), texts))
            binary = False
        else:
            # If the bytes differ all the same, Mercurial says so in one line.
            opts = opts.copy(nobinary=True)
    return original(old, new, header, binary, opts)


def uisetup(ui):
    extensions.wrapfunction(logcmdutil, "diffordiffstat", print_diff)
    extensions.wrapfunction(patch, "diffcontent", diff_content)


def reposetup(ui, repo):
    if not repo.local():
        return
    # Without this extension Mercurial runs a filter's name as a command. A plain name then yields an empty file,
    # whereas one that starts with "tempfile:" aborts, so install writes that spelling.
    for prefix in (b"", b"tempfile: "):
        repo.adddatafilter(prefix + b"zipdocencode", zipdocencode)
        repo.adddatafilter(prefix + b"zipdocdecode", zipdocdecode)
    for pattern, command in repo.ui.configitems(b"encode"):
        if b"zipdocencode" in command.split() and not repo.ui.hasconfig(b"merge-patterns", pattern):
            repo.ui.setconfig(b"merge-patterns", pattern, b":zipdoc", b"zipdoc")
