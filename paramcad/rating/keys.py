"""Parallel keys. `length` is the straight part, between the round ends."""

from paramcad.catalog.keys import KeySection
from paramcad.records import Record, formula

SHIGLEY = "Shigley, 10th ed., section 7-7"
SHEAR_YIELD = 0.577
LONGEST = 2.5  # diameters; past that the shaft winds up, and more key carries nothing


@formula("τ = 2 T / (d b l)", SHIGLEY)
def shear_stress(torque: float, diameter: float, width: float, length: float) -> float:
    return 2 * torque / (diameter * width * length)


@formula("σ = 4 T / (d h l)", SHIGLEY)
def crushing_stress(torque: float, diameter: float, height: float, length: float) -> float:
    return 4 * torque / (diameter * height * length)


def length_for_shear(torque: float, diameter: float, width: float, allowable: float) -> float:
    """`allowable` is the key's yield strength over the safety factor."""
    return shear_stress(torque, diameter, width, 1) / (SHEAR_YIELD * allowable)


def length_for_crushing(torque: float, diameter: float, height: float, allowable: float) -> float:
    """`allowable` is the least yield strength of key, shaft and hub, over the safety factor."""
    return crushing_stress(torque, diameter, height, 1) / allowable


def record_key(
    section: KeySection,
    diameter: float,
    length: float,
    straight: float,
    torque: float,
    strengths: tuple[float, float],
    safety: float,
    record: Record,
) -> None:
    """`strengths` are the key's yield, and the least yield of key, shaft and hub."""
    straight = min(straight, LONGEST * diameter)
    shear, crushing = (
        shear_stress(torque, diameter, section.width, straight),
        crushing_stress(torque, diameter, section.height, straight),
    )
    record.value("width", section.width, "mm", "by the shaft's diameter", section.standard)
    record.value("height", section.height, "mm", "by the shaft's diameter", section.standard)
    record.value("length", length, "mm", "the longest that fits")
    record.value("straight_length", straight, "mm", "that carries: less any round ends, and 2.5 diameters at most")
    record.value("diameter", diameter, "mm", "of its seat")
    record.value("torque", torque, "N*m", "at its peak")
    record.value("shear_stress", shear, "MPa", shear_stress)
    record.value("crushing_stress", crushing, "MPa", crushing_stress)
    cure = "use a thicker or longer seat, or a stronger key, shaft and hub"
    record.at_least("shear", SHEAR_YIELD * strengths[0] / shear, safety, cure)
    record.at_least("crushing", strengths[1] / crushing, safety, cure)
