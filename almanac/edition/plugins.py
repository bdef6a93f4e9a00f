"""What an edition keeps of a plug-in besides its tables. It is plain data, and never code."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class StoredFigure:
    """A plug-in's figure. `recording` is the content of its file, whose digest is `sha256`."""

    name: str
    title: str
    caption: str
    needs: tuple[str, ...]
    sha256: str
    recording: bytes = field(default=b"", repr=False)

    @property
    def path(self) -> str:
        """Where the edition's folder keeps the recording."""
        return f"figures/{self.name}.json"


@dataclass(frozen=True)
class StoredPlugin:
    """A plug-in's chapter. `contents` names its printed tables and figures in order."""

    name: str
    title: str
    explanation: str
    contents: tuple[str, ...]
    figures: tuple[StoredFigure, ...]
