"""Where the datasets are."""

import os
from pathlib import Path

from platformdirs import user_cache_path

from inrc2._support.files import StrPath
from inrc2.errors import InputError


def cache_folder() -> Path:
    try:
        return user_cache_path("inrc2") / "data"
    except RuntimeError:
        raise InputError(
            "there is no home folder for the cache; give --data or INRC2_DATA"
        ) from None


def data_folder(chosen: StrPath | None) -> Path:
    return Path(chosen or os.environ.get("INRC2_DATA") or cache_folder())
