"""The tooth counts, modules and shifts that a stage could have, and the mesh that each gives."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, cos, floor, gcd, inf, radians, sin

from paramcad.catalog.modules import modules
from paramcad.design.gears import MOST_TEETH, CylindricalStage
from paramcad.errors import DesignError
from paramcad.numeric import clamp, root, round_up
from paramcad.sizing.pairs import usual_backlash
from paramcad.sizing.protocol import Brief
from paramcad.teeth.involute import Teeth, require_cuttable
from paramcad.teeth.mesh import Mesh, shift_sum, with_shortened_tips

USUAL_HELIX = radians(15)
_HELICES = radians(5), radians(35)
_FEWEST_TEETH, _USUAL_TEETH = 17, 40  # on a pinion whose size is free
_SHIFT_SUMS = (-0.4, 1.2)  # that a stated centre distance may call for


@dataclass(frozen=True)
class Option:
    teeth: tuple[int, int]
    module: float
    miss: float  # of the ratio, beyond its tolerance
    distance: float  # with no shift
    cost: float  # the distance, weighted against what a designer would rather avoid


def options(table: CylindricalStage, brief: Brief) -> list[Option]:
    """Best first. Where none meets the ratio, the nearest are left."""
    stretch, found = 1 / cos(table.helix_angle or USUAL_HELIX if table.kind == "helical" else 0), []
    sizes = [table.normal_module] if table.normal_module else modules(second_choice=bool(table.center_distance))
    sizes = [size for size in sizes if table.normal_module or size >= brief.context.process.least_module]
    for teeth in [table.teeth] if table.teeth else _tooth_counts(table, brief):
        error = abs(teeth[1] / teeth[0] / brief.ratio - 1)
        miss = 0 if table.teeth else max(error - brief.tolerance, 0)
        # A common factor makes the same teeth always meet; fine teeth are fussy to cut and to align.
        weight = (
            1 + 0.03 * (gcd(*teeth) > 1) + 0.004 * max(min(teeth) - 23, 0) + 0.01 * max(_FEWEST_TEETH - min(teeth), 0)
        )
        for module in sizes:
            distance = sum(teeth) * module * stretch / 2
            shift = ((table.center_distance or distance) - distance) / module
            if not (table.teeth and table.normal_module) and not _SHIFT_SUMS[0] <= shift <= _SHIFT_SUMS[1]:
                continue
            cost = (table.center_distance or distance) * (weight + error / 2 + 0.2 * max(1 - module, 0))
            found.append(Option(teeth, module, miss, distance, cost))
    if not found:
        free = "teeth of this module" if table.normal_module else "standard module" + " and teeth" * (not table.teeth)
        raise DesignError(f"no {free} can reach it; change it, or leave it out", "center_distance")
    nearest = min(option.miss for option in found)
    return sorted((option for option in found if option.miss <= nearest + 1e-12), key=lambda option: option.cost)


def _tooth_counts(table: CylindricalStage, brief: Brief) -> Iterator[tuple[int, int]]:
    step = max(brief.ratio, 1 / brief.ratio)
    fixed = table.normal_module or table.center_distance
    most = MOST_TEETH if fixed else _USUAL_TEETH if brief.tolerance >= 0.005 else 3 * _USUAL_TEETH
    for pinion in range(12 if table.center_distance else _FEWEST_TEETH, most + 1):
        for wheel in sorted({floor(pinion * step + 1e-9), ceil(pinion * step - 1e-9), round(pinion * step) + 1}):
            if wheel <= MOST_TEETH:
                yield (pinion, wheel) if brief.ratio >= 1 else (wheel, pinion)


def mesh_for(table: CylindricalStage, brief: Brief, option: Option) -> Mesh:
    """With no face width yet."""
    helix = 0.0
    if table.kind == "helical":
        hand = {"right": 1, "left": -1}.get(table.hand or "", -1 if (table.helix_angle or 0) < 0 else brief.thrust_hand)
        helix = hand * abs(table.helix_angle or _helix(table, option))
    thinning = (
        table.backlash or max(usual_backlash(option.module, option.distance), brief.context.process.backlash)
    ) / 2
    form = Teeth(0, option.module, table.pressure_angle, helix, 0, thinning, 1, table.dedendum, table.cutter_round)
    driver, driven = replace(form, count=option.teeth[0]), replace(form, count=option.teeth[1], helix_angle=-helix)
    first, second = _shifts(table, driver, driven)
    mesh = with_shortened_tips(Mesh((replace(driver, shift=first), replace(driven, shift=second)), 0))
    for teeth in mesh.gears:
        require_cuttable(teeth)
    if mesh.contact_ratio <= 0.5:
        raise DesignError("these teeth barely touch; use more teeth, or shifts nearer to zero", "profile_shift")
    return mesh


def _helix(table: CylindricalStage, option: Option) -> float:
    """The usual one, unless the shifts are stated or cannot reach a stated centre distance: then it makes that up."""
    distance = table.center_distance
    if not distance or (
        not table.profile_shift and _SHIFT_SUMS[0] <= (distance - option.distance) / option.module <= _SHIFT_SUMS[1]
    ):
        return USUAL_HELIX

    def short(helix: float) -> float:
        driver, driven = (Teeth(count, option.module, table.pressure_angle, helix) for count in option.teeth)
        if distance <= driver.base_radius + driven.base_radius:
            return -inf
        return shift_sum(driver, driven, distance) - sum(table.profile_shift or ())

    return root(short, *_HELICES) if short(_HELICES[0]) > 0 > short(_HELICES[1]) else USUAL_HELIX


def _shifts(table: CylindricalStage, driver: Teeth, driven: Teeth) -> tuple[float, float]:
    plain, module = driver.radius + driven.radius, driver.module
    if distance := table.center_distance:
        if not max(driver.base_radius + driven.base_radius, plain - 2 * module) < distance < plain + 3 * module:
            raise DesignError(f"profile shift cannot reach it; these gears mesh near {plain:.6g} mm", "center_distance")
        total = shift_sum(driver, driven, distance)
        if table.profile_shift:
            if abs(total - sum(table.profile_shift)) > 0.002:
                cure = f"make the shifts add up to {total:.4f}, or remove one of the two keys"
                raise DesignError(f"it does not suit the profile_shift; {cure}", "center_distance")
            return table.profile_shift[0], _tidy(total - table.profile_shift[0])
    elif table.profile_shift:
        return table.profile_shift
    elif table.teeth and table.normal_module:  # standard gears, unless they would be undercut
        first, second = (max(round_up(teeth.least_shift, 0.01), 0) for teeth in (driver, driven))
        return first or max(-second, min(round_up(driver.least_shift, 0.01), 0)), second or max(
            -first, min(round_up(driven.least_shift, 0.01), 0)
        )
    else:
        total = shift_sum(driver, driven, round_up(plain, 1 if module >= 1.5 else 0.5 if module >= 0.8 else 0.25))
    return shared_shifts(driver, driven, total)


def shared_shifts(driver: Teeth, driven: Teeth, total: float) -> tuple[float, float]:
    """As ISO/TR 4467 has it, to even out sliding; a step-up gains nothing from a long pinion addendum."""
    share, bias = driver.count / (driver.count + driven.count), 0.5 if driven.count >= driver.count else 0
    first = total * share + bias * (1 - 2 * share)
    first = round(
        clamp(first, driver.least_shift + 0.01, max(total - driven.least_shift - 0.01, driver.least_shift + 0.01)), 3
    )
    return first, _tidy(total - first)


def _tidy(shift: float) -> float:
    return round(shift, 11) + 0.0


def full_overlap_width(mesh: Mesh) -> float:
    """The face that gives a helical pair an overlap ratio just over 1; zero for spur gears."""
    teeth = mesh.gears[0]
    return 3.2 * teeth.module / sin(abs(teeth.helix_angle)) if teeth.helix_angle else 0.0
