"""Units as people write them in headers, and their factors to ours."""

import re
import unicodedata

_YEAR_S = 365.25 * 86400
_SPELLINGS: dict[str, dict[str, float]] = {
    "time": {
        "s sec secs second seconds с сек": 1,
        "ms msec milliseconds мс": 1e-3,
        "us μs": 1e-6,
        "min mins minute minutes мин хв": 60,
        "h hr hrs hour hours ч час год": 3600,
        "d day days сут": 86400,
        "week weeks": 7 * 86400,
        "month months мес": _YEAR_S / 12,
        "y yr yrs year years лет": _YEAR_S,
    },
    "speed": {
        "kmh kph kmph kmhr kmperh kmperhour kilometersperhour kilometresperhour кмч кмгод": 1,
        "mph mih milesperhour": 1.609344,
        "ms mps msec ms1 mpers meterspersecond metrespersecond мс": 3.6,
        "fts fps": 1.09728,
        "kn kt knots": 1.852,
    },
    "stress": {
        "mpa nmm2 мпа": 1,
        "kpa кпа": 1e-3,
        "pa nm2 па": 1e-6,
        "gpa гпа": 1e3,
        "psi": 6.894757e-3,
        "ksi": 6.894757,
        "kgfcm2 kgcm2 кгссм2": 0.0980665,
        "kgfmm2 kgmm2 кгсмм2": 9.80665,
    },
    "force": {"n н newton newtons": 1, "kn кн": 1e3, "dan": 10, "kgf kg кгс": 9.80665, "lbf lb lbs": 4.448222},
    "deceleration": {"ms2 mps2 mss мс2": 1, "g": 9.80665, "fts2": 0.3048},
    "length": {"mm мм": 1, "m м": 1e3, "cm см": 10, "um μm micron microns мкм": 1e-3, "in inch inches": 25.4},
    "cycles": {
        "cycles cycle n nf 1 циклы циклов": 1,
        "kilocycles kcycles kc x1000 103 1e3 thousands 103cycles": 1e3,
        "megacycles mcycles millions 106 1e6 106cycles": 1e6,
    },
    "stress intensity": {
        "mpasqrtm mpam05 mpam12 mnm32 mnm15 mpam мпаsqrtм": 1,
        "mpasqrtmm mpamm05 mpamm12 nmm32 nmm15": 1000**-0.5,
        "ksisqrtin ksiin05 ksiin12": 1.098843,
    },
    "growth rate": {
        "mcycle mcyc mpercycle мцикл": 1,
        "mmcycle mmcyc mmpercycle ммцикл": 1e-3,
        "umcycle μmcycle umpercycle": 1e-6,
        "nmcycle nmpercycle": 1e-9,
        "incycle incyc inpercycle inchcycle": 0.0254,
    },
    "energy": {"jm2": 1, "kjm2 nmm": 1e3},
    "strain": {"percent pct": 0.01, "mmmm mm1 1": 1},
    "temperature": {"c degc celsius": 1},
}
OURS = {
    "time": "s",
    "speed": "km/h",
    "stress": "MPa",
    "force": "N",
    "deceleration": "m/s2",
    "length": "mm",
    "cycles": "cycles",
    "stress intensity": "MPa sqrt(m)",
    "growth rate": "m/cycle",
    "energy": "J/m2",
}
EXAMPLES = {"speed": "kmh, mph or mps", "time": "s, days or years", "growth rate": "m/cycle or mm/cycle"}
_FACTORS = {
    quantity: {spelling: factor for names, factor in units.items() for spelling in names.split()}
    for quantity, units in _SPELLINGS.items()
}
_STATED = re.compile(r"[\[({](.*)[\])}]\s*$|,\s*([^,]+)$")


def words(title: str) -> list[str]:
    """A header's words in lower case: `cycMps` and `Speed_km/h` come apart."""
    text = unicodedata.normalize("NFKC", title[:200]).replace("√", " sqrt ").replace("%", " percent ")
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold())


def factor_of(unit: str, quantity: str) -> float | None:
    return _FACTORS[quantity].get("".join(words(unit)))


def is_unit(text: str) -> bool:
    bracketed = re.fullmatch(r"[\[(].*[\])]|-", text) is not None
    return bracketed or any(factor_of(text, quantity) for quantity in _FACTORS)


def stated_unit(title: str) -> str | None:
    """What stands in a header's last brackets, or after its last comma."""
    match = _STATED.search(title[:200])
    text = match and (match[1] or match[2] or "").strip()
    return text if text and words(text) else None


def quantity_in(title: str) -> str | None:
    """What a header's stated unit measures, of the quantities that a record may hold."""
    unit = stated_unit(title) or ""
    return next((each for each in ("stress", "force", "speed", "deceleration") if factor_of(unit, each)), None)


def factor_in(title: str, quantity: str) -> float | None:
    """The factor from the unit that a header gives to ours, or None if it gives none that we know."""
    if stated := stated_unit(title):
        return factor_of(stated, quantity)
    parts = words(title)
    endings = ("".join(parts[start:]) for start in range(max(len(parts) - 4, 0), len(parts)))
    found = (_FACTORS[quantity].get(ending) for ending in endings if len(parts) > 1 or len(ending) > 2)
    return next((factor for factor in found if factor), None)
