"""The one error that users see without a traceback."""


class InputError(Exception):
    """Bad input: names the file, the place in it and the cause. `file` is anything that prints as a file's name."""

    def __init__(self, file: object, cause: str, place: str | None = None) -> None:
        super().__init__(str(file), cause, place)
        self.file = str(file)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        return f"{self.file}, {self.place}: {self.cause}" if self.place else f"{self.file}: {self.cause}"
