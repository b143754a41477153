"""What all the tables of a scenario file share."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


def as_list(value: object) -> object:
    """Lets one value stand for a list of one."""
    return list(value) if isinstance(value, list | tuple) else [value]


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


Name = Annotated[str, Field(min_length=1, max_length=200), BeforeValidator(_as_text)]
Names = Annotated[list[Name], BeforeValidator(as_list)]


class Section(BaseModel):
    """A table of the scenario file. Unknown keys and values of the wrong kind are errors."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False, defer_build=True)

    def changed(self, *keys: str) -> list[str]:
        """Those of `keys`, or of all keys, that differ from their defaults."""
        given = self.model_dump(exclude_defaults=True)
        return [key for key in keys or given if key in given]
