"""The figures of one gear's teeth, alone or in a stage."""

from paramcad.errors import DesignError
from paramcad.records import Record
from paramcad.teeth.bevel import BevelTeeth
from paramcad.teeth.inspection import between_pins, measurable_spans, over_pins, pin_fits, usual_pin, usual_span
from paramcad.teeth.internal import InternalTeeth
from paramcad.teeth.involute import Teeth, undercut_advice

ISO = "ISO 21771"


def record_teeth(
    teeth: Teeth, face_width: float, record: Record, span: int | None = None, pin: float | None = None
) -> None:
    record.value("teeth", teeth.count, "", "z")
    record.value("profile_shift", teeth.shift, "", "x, in normal modules")
    record.value("face_width", face_width, "mm", "b")
    record.value("pitch_diameter", 2 * teeth.radius, "mm", "d = z mn / cos β", ISO)
    record.value("base_diameter", 2 * teeth.base_radius, "mm", "db = d cos αt", ISO)
    record.value("tip_diameter", 2 * teeth.tip_radius, "mm", "da = d + 2 mn (1 + x - k)", ISO)
    record.value("root_diameter", 2 * teeth.root_radius, "mm", "df = d - 2 mn (hf - x)", ISO)
    record.value("form_diameter", 2 * teeth.form_radius, "mm", "where the cut root meets the involute")
    record.value("tooth_thickness", teeth.thickness, "mm", "sn = mn (π/2 + 2 x tan αn) - thinning", ISO)
    record.value("tip_thickness", teeth.tip_thickness, "mm", "normal, at the tip circle", ISO)
    _record_span(teeth, face_width, span, record)
    _record_pins(teeth, pin, record)
    if teeth.undercut:
        record.warn("undercut", undercut_advice(teeth))


def record_ring(ring: InternalTeeth, face_width: float, record: Record, pin: float | None = None) -> None:
    form = ring.form
    record.value("teeth", form.count, "", "z")
    record.value("profile_shift", form.shift, "", "x, in normal modules; positive is outward")
    record.value("face_width", face_width, "mm", "b")
    record.value("pitch_diameter", 2 * form.radius, "mm", "d = z mn / cos β", ISO)
    record.value("base_diameter", 2 * form.base_radius, "mm", "db = d cos αt", ISO)
    record.value("tip_diameter", 2 * ring.tip_radius, "mm", "da = d - 2 mn (1 - x - k), and outside the base circle")
    record.value("root_diameter", 2 * ring.root_radius, "mm", "df = d + 2 mn (hf + x)")
    _record_pins(ring, pin, record)
    if (cut := ring.tip_radius - ring.full_tip_radius) > 1e-6:
        record.warn(
            "tips",
            f"The tips are cut back by {cut:.2f} mm to stay outside the base circle; more teeth or shift avoids it.",
        )


def _record_span(teeth: Teeth, face_width: float, stated: int | None, record: Record) -> None:
    usable = measurable_spans(teeth, face_width)
    if stated and stated not in usable:
        usual = [over for over in usable if over > 1]
        cure = f"use {usual[0]} to {usual[-1]}" if usual else "measure this gear over pins"
        raise DesignError(f"the anvils would miss the flanks; {cure}", "span_teeth")
    if over := stated or usual_span(teeth, face_width):
        record.value("span_teeth", over, "", "k: stated, or so that the anvils touch near mid-depth")
        record.value("span", teeth.span(over), "mm", "W = cos αn (mn ((k - 1) π + z inv αt) + sn)", ISO)


def _record_pins(teeth: Teeth | InternalTeeth, stated: float | None, record: Record) -> None:
    if stated and not pin_fits(teeth, stated):
        raise DesignError(
            f"it would not rest on the flanks, proud of the tips; use about {usual_pin(teeth):g} mm", "pin_diameter"
        )
    if pin := stated or usual_pin(teeth):
        record.value("pin_diameter", pin, "mm", "stated, or about 1.7 modules; balls on helical teeth")
        if isinstance(teeth, InternalTeeth):
            record.value(
                "between_pins", between_pins(teeth, pin)[0], "mm", "M = db / cos φ - dp; by cos(90°/z) if z is odd", ISO
            )
        else:
            record.value(
                "over_pins", over_pins(teeth, pin)[0], "mm", "M = db / cos φ + dp; by cos(90°/z) if z is odd", ISO
            )


def record_bevel(teeth: BevelTeeth, mounting_distance: float, record: Record) -> None:
    record.value("teeth", teeth.count, "", "z")
    record.value("pitch_diameter", 2 * teeth.radius, "mm", "d = z m, at the heel")
    record.value("tip_diameter", 2 * teeth.tip_radius, "mm", "da = d + 2 ha cos δ")
    record.value("root_diameter", 2 * teeth.corners[3][0], "mm", "df = d - 2 hf cos δ")
    record.value("addendum", teeth.addendum, "mm", "at the heel")
    record.value("dedendum", teeth.dedendum, "mm", "at the heel")
    record.value("tooth_thickness", teeth.thickness, "mm", "along the pitch circle at the heel")
    record.value("cone_angle", teeth.cone_angle, "deg", "tan δ = sin Σ / (z_mate / z + cos Σ)")
    record.value("face_angle", teeth.cone_angle + teeth.addendum_angle, "deg", "δ + θa")
    record.value("root_angle", teeth.cone_angle - teeth.dedendum_angle, "deg", "δ - θf")
    record.value("apex_to_crown", teeth.corners[2][1], "mm", "Re cos δ - ha sin δ")
    record.value("mounting_distance", mounting_distance, "mm", "from the apex to the face that locates the gear")
    if teeth.undercut:
        record.warn(
            "undercut",
            f"The cutter undercuts the root of these {teeth.count} teeth; "
            "more teeth or a larger pressure angle avoids it.",
        )
