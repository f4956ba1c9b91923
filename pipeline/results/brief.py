"""What a small command, such as a count or a fit, has to show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..tables.table import Table
from .directory import replacing, require_writable
from .formats import write_curve
from .outcome import Curve, Picture
from .pictures import png_of


@dataclass(frozen=True)
class Brief:
    """`document` is what --json prints, and `lines` what a person reads."""

    document: dict[str, Any]
    lines: list[str]
    picture: Picture
    curves: Sequence[Curve] = ()
    texts: Mapping[str, str] = field(default_factory=dict)

    def save(self, out: Path | None, plot: Path | None = None) -> list[str]:
        """Write the plot, the tables and the texts, where asked to. Returns lines that say so."""
        if out is not None:
            require_writable(out)
            with replacing(out) as staging:
                (staging / f"{self.picture.name}.png").write_bytes(png_of(self.picture))
                for curve in self.curves:
                    write_curve(staging, curve)
                for name, text in self.texts.items():
                    (staging / name).write_text(text, encoding="utf-8")
            self.document["plot"] = str(out / f"{self.picture.name}.png")
        if plot is not None:
            require_png(plot, "--plot")
            plot.write_bytes(png_of(self.picture))
            self.document["plot"] = str(plot)
        if "plot" not in self.document:
            return ["--out DIR writes the plot and the table."]
        files = [*(f"{curve.name}.csv" for curve in self.curves), *self.texts]
        return [f"Plot: {self.document['plot']}", *(f"Also: {out / name}" for name in files if out is not None)]


def what_was_read(tables: Sequence[Table]) -> tuple[list[dict[str, Any]], list[str]]:
    """For a program, and for a person."""
    readings = [table.reading() for table in tables]
    return [each.document for each in readings], [f"Read {each.sentence}" for each in readings]


def require_png(path: Path, flag: str) -> None:
    """Keeps a slip of the hand from replacing a data file with a picture."""
    if path.suffix.lower() != ".png" or path.is_dir():
        raise InputError(f"{flag} {path}: should name a .png file.")
    require_writable(path.parent)
    path.parent.mkdir(parents=True, exist_ok=True)
