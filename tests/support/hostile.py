"""A program that stalls, with markup and terminal escapes in its comments, strings and file names."""

from support.command import EXAMPLES, edited_copy

MARKUP = "</script><img src=x onerror=alert(1)><!-- | {0} [a](b) $data"
ESCAPES = "\x1b[2J\x1b]0;title\x07\x9b\x7f\u202e"
ESCAPES_SHOWN = r"\x1b[2J\x1b]0;title\x07\x9b\x7f\u202e"


def hostile_program(folder):
    clause = f'b.count > 0 or "{MARKUP}".is_empty -- {ESCAPES}'
    edited_copy(EXAMPLES / "buffer", folder, "consumer.e", "b.count > 0", clause)
    text = (folder / "consumer.e").read_text("utf-8").replace("take (buffer)", f"take (buffer) -- {ESCAPES}")
    (folder / "consumer.e").unlink()
    (folder / "<b>\x1b[31m.e").write_text(text, "utf-8")
    return folder
