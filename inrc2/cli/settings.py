"""What `inrc2 calibrate` has stored about this machine."""

import os
from dataclasses import asdict, dataclass, field
from pathlib import Path

from platformdirs import user_config_path

from inrc2._support.files import make_folder
from inrc2._support.records import read_record, write_record
from inrc2._support.speed import usual_work_rate
from inrc2.errors import InputError, warn


@dataclass(frozen=True)
class Settings:
    time_factor: float = 1.0  # Times the nominal limit gives the default timeout.
    time_factor_source: str = "nominal"
    # This machine's speed, over the reference machine's.
    work_rate: float = field(default_factory=usual_work_rate)

    @staticmethod
    def path() -> Path:
        if chosen := os.environ.get("INRC2_SETTINGS"):
            return Path(chosen)
        return user_config_path("inrc2") / "settings.json"

    @classmethod
    def load(cls) -> "Settings":
        try:
            if not (path := cls.path()).exists():
                return cls()
        except (OSError, RuntimeError) as error:  # The latter if there is no home folder.
            warn(f"cannot look for the settings of `inrc2 calibrate`, so none are used: {error}")
            return cls()
        record = read_record(path, "settings", *asdict(cls()))
        for key in ("time_factor", "work_rate"):
            if type(record[key]) not in (int, float) or not 0.01 <= record[key] <= 100:
                cause = f"{key} must lie between 0.01 and 100; run `inrc2 calibrate` again"
                raise InputError(cause, path)
        return cls(**{key: record[key] for key in asdict(cls())})

    def save(self) -> None:
        make_folder(self.path().parent)
        write_record(self.path(), "settings", asdict(self))
