"""What people and programs put in a cell in place of a value."""

import re

DASH = "—"
_DITTO = re.compile(r"〃|[-—»]*(?:[\"”«»]|''|′′|//)[-—«]*|同上|(?i:ditto|то же)")
# Every language's errors have this shape: #N/A, #DIV/0!, #ЗНАЧ!, #¿NOMBRE?, #NV, #NENÍ_K_DISPOZICI.
_ERROR_VALUE = re.compile(r"#[¡¿]?[^\W\d][^\s\d#!?]{1,20}(?:(?<=/)0)?[!?]?")
# LibreOffice's numbered errors, a column too narrow for its number, and what pandas makes of a division by zero.
_OTHER_ERROR = re.compile(r"(?:Err|Fehler|Ошибка|错误) ?: ?[57]\d\d|#{3,}|-?inf")


def is_ditto(text: str) -> bool:
    """Whether a mark stands for the cell above."""
    return _DITTO.fullmatch(text) is not None


def is_error_value(text: str) -> bool:
    """Whether this is what a spreadsheet shows for a formula that failed."""
    return bool(_ERROR_VALUE.fullmatch(text) and text == text.upper()) or bool(_OTHER_ERROR.fullmatch(text))
