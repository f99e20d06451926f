"""The one exception that is meant for users' eyes."""


class InputError(ValueError):
    """The file or the options cannot be analysed. The message names the cause in plain words.

    `option` is the command-line option that would settle it, if there is one. It stands apart from the message
    because a web page offers a form field in its place.
    """

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option
