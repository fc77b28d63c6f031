"""A seeded generator of plausible duties."""

import math
import random


def plausible_duty(seed):
    r = random.Random(seed)

    def spread(low, high):
        return math.exp(r.uniform(math.log(low), math.log(high)))

    while True:
        watts, rpm, ratio = spread(20, 200e3), spread(50, 12000), spread(0.25, 200)
        torque = watts / (rpm * math.pi / 30) * max(ratio, 1)
        if torque < 20000 and 2 < rpm / ratio < 12000:
            break
    hours = min(r.choice([200, 2000, 10000, 20000]), 0.9e10 / 60 / max(rpm, rpm / ratio))
    inch = r.random() < 0.25
    design = {
        "input": {"power": f"{watts / 745.7:.4g} hp" if inch else f"{watts:.0f} W", "speed": f"{rpm:.0f} rpm"},
        "output": {"ratio": round(ratio, 3)},
        "duty": {"life": f"{hours:.0f} h", "load_shock": r.choice(["uniform", "uniform", "moderate", "heavy"])},
        "shafts": {"key_standard": "ASME B17.1"} if inch and torque > 20 else {},
        "housing": r.choice([{}, {}, {"material": "A356-T6"}]),
    }
    if r.random() < 0.6:
        count = max(1, math.ceil(abs(math.log(ratio)) / math.log(r.uniform(3.8, 6))))
        options = [{}, {}, {"treatment": "carburized"}, {"treatment": "nitrided"}, {"pressure_angle": "25 deg"}]
        options.append({"material": ["AISI 4140", "nodular iron"]})
        design["stage"] = [{"kind": r.choice(["spur", "helical"]), **r.choice(options)} for _ in range(count)]
    if r.random() < 0.3:
        design["output"]["overhung_load"] = f"{r.uniform(20, 125) * math.sqrt(torque / max(1 / ratio, 1)):.0f} N"
    if r.random() < 0.15:
        design["output"]["side"] = "same"
    return design


def bevel_duty(seed):
    r = random.Random(seed)
    kinds = r.choice(["B", "B", "B", "BB", "BC", "CB", "BCC", "BBC"])
    ratio = r.uniform(1, 4) ** len(kinds) if r.random() < 0.85 else r.uniform(0.6, 1) ** len(kinds)
    stages = [{"kind": "bevel" if kind == "B" else r.choice(["spur", "helical"])} for kind in kinds]
    if kinds in ("B", "BB") and r.random() < 0.6:
        stages[0]["direction"] = r.choice(["up", "down", "right"])
    if kinds == "B" and r.random() < 0.5:
        stages[0]["shaft_angle"] = f"{r.choice([45, 60, 75, 100] + [120, 135] * (0.8 < ratio < 1.2))} deg"
    design = {
        "input": {"power": f"{10 ** r.uniform(2, 4.6):.0f} W", "speed": f"{r.uniform(300, 3000):.0f} rpm"},
        "output": {"ratio": round(ratio, 2)},
        "duty": {"life": f"{r.choice([200, 5000, 20000])} h"},
        "housing": r.choice([{}, {"material": "A356-T6"}, {"mounting": "brackets"}]),
        "stage": stages,
    }
    if r.random() < 0.2:
        design["output"]["overhung_load"] = f"{r.uniform(100, 1500):.0f} N"
    if kinds in ("B", "BB") and "shaft_angle" not in stages[0] and r.random() < 0.3:
        design["input"]["through_drive"] = True
    return design


def mixed_duty(seed):
    """With planetary, chain and bought-in stages."""
    r = random.Random(seed)
    kinds = r.choice(["P", "P", "PP", "PPP", "PG", "GP", "PK", "K", "GK", "KG", "PGP", "GGP"])
    ratio, stages, up = 1.0, [], r.random() < 0.12
    for kind in kinds:
        stage = {"kind": {"P": "planetary", "K": "chain", "G": r.choice(["spur", "helical"])}[kind]}
        low, high = 1.5, 3.5
        if kind == "P":
            stage |= {"fixed": r.choice(["ring"] * 4 + ["carrier", "sun"]), "planets": r.choice([2, 3, 3, 3, 4, 5])}
            stage |= r.choice([{}, {}, {"helix_angle": "12 deg"}])
            low, high = {"ring": (3.2, 4.2), "carrier": (2.2, 3.2), "sun": (1.35, 1.55)}[stage["fixed"]]
            high += 4 * (stage["planets"] < 4 and stage["fixed"] != "sun")
        step = r.uniform(low, high) ** (-1 if up else 1)
        stages.append(stage | ({"ratio": round(step, 2)} if stage.get("planets", 0) > 3 else {}))
        ratio *= stages[-1].get("ratio", step)
    rpm = r.uniform(500, 2500) * min(ratio, 1)
    torque = 10 ** r.uniform(1, 3.6) / max(ratio, 1)
    design = {
        "input": {"torque": f"{torque:.4g} N*m", "speed": f"{rpm:.0f} rpm"},
        "output": {"ratio": round(ratio, 3)},
        "duty": {"life": f"{r.choice([250, 2000, 10000])} h"},
        "housing": r.choice([{}, {"material": "A356-T6"}]),
        "stage": stages,
    }
    if r.random() < 0.2 and not up:
        design["stage"] = [{"kind": "cvt", "ratio_range": [3, 0.9]}, *stages]
        design["input"] = {
            "torque_curve": [["1500 rpm", f"{torque / 3:.4g} N*m"], ["2500 rpm", f"{torque / 4:.4g} N*m"]]
        }
    if r.random() < 0.25:
        design["output"]["overhung_load"] = f"{r.uniform(20, 100) * math.sqrt(torque * ratio):.0f} N"
    design["output"] |= r.choice([{}, {}, {"connection": "flange"}, {"connection": "spline"}])
    return design


def gearset_duty(seed):
    """From a kart to a sports car, alone or with a stage before or after it."""
    pick = random.Random(seed)
    count, first = pick.randint(2, 7), pick.uniform(1.6, 3.8)
    step = min(pick.uniform(1.15, 1.6), (first / 0.65) ** (1 / (count - 1)))
    gearset = {"kind": "gearset", "ratios": [round(first / step**i, 2) for i in range(count)]}
    if angle := pick.choice([None, None, "0 deg", "15 deg", "25 deg"]):
        gearset["helix_angle"] = angle
    before, after = (
        pick.choice([[], [], [], [], [{"kind": "spur", "ratio": 1.8}], [{"kind": "fixed", "ratio": 1.5}]]),
        pick.choice([[]] * 4 + [[{"kind": kind, "ratio": 2.6}] for kind in ("spur", "helical", "chain", "bevel")]),
    )
    torque = math.exp(pick.uniform(math.log(10), math.log(500))) / (1 + len(before))
    return {
        "input": {"torque": f"{torque:.3g} N*m", "speed": f"{pick.choice([1500, 3000, 4500, 6000, 8000])} rpm"},
        "duty": {"life": f"{pick.choice([30, 300, 3000])} h", "overload_factor": pick.choice([1.25, 1.5, 2])},
        "stage": [*before, gearset | {"selected": pick.randint(0, count)}, *after],
        "housing": {"material": pick.choice(["A356-T6", "grey iron"])},
    }


def printed_duty(seed):
    """What a maker would print: up to 150 W, and 8 N*m out."""
    r = random.Random(seed)
    while True:
        watts, rpm, ratio = 20 * 7.5 ** r.random(), 200 * 20 ** r.random(), 0.5 * 50 ** r.random()
        if watts / (rpm * math.pi / 30) * max(ratio, 1) < 8 and rpm / ratio < 4000:
            break
    count = max(1, math.ceil(abs(math.log(ratio)) / math.log(4)))
    return {
        "process": r.choice(["fdm", "fdm", "sla"]),
        "input": {"power": f"{watts:.0f} W", "speed": f"{rpm:.0f} rpm"},
        "output": {"ratio": round(ratio, 2), "ratio_tolerance": 0.02},
        "duty": {"life": f"{r.choice([50, 200, 1000])} h"},
        "stage": [{"kind": r.choice(["spur", "spur", "helical"])} for _ in range(count)],
    }


_REACH = {"bevel": (1, 4), "planetary": (3.2, 8), "chain": (1.2, 4), "spur": (1.2, 5.5), "helical": (1.2, 5.5)}


def wide_duty(seed):
    """The whole range of power, speed and ratio, through any mixture of kinds that can stand together."""
    r, design = random.Random(-seed), plausible_duty(seed)
    ratio, rpm = design["output"]["ratio"], float(design["input"]["speed"].split()[0])
    power, unit = design["input"]["power"].split()
    torque = float(power) * (745.7 if unit == "hp" else 1) / (rpm * math.pi / 30)
    for _ in range(200):
        names = r.choice(
            ["B", "BG", "GB", "BGG", "BGGG", "BB", "P", "PP", "PPP", "PG", "GP", "GGP", "K", "GK", "GGK", "BK"]
        )
        kinds = [
            {"B": "bevel", "P": "planetary", "K": "chain"}.get(each) or r.choice(["spur", "helical"]) for each in names
        ]
        low, high = (math.prod(_REACH[kind][end] for kind in kinds) for end in (0, 1))
        slowest = rpm / max(ratio / 3, 1) if ratio > 1 else rpm / ratio  # of a chain's small sprocket, about
        if low <= max(ratio, 1 / ratio) <= high and (
            "K" not in names or (slowest < 2000 and torque * max(ratio, 1) < 4000)
        ):
            design["output"].pop("side", None)
            design["duty"]["life"] = (
                f"{float(design['duty']['life'][:-2]) / (1 + 2 * ('P' in names)):.0f} h"  # 3 meshes a turn
            )
            return design | {"stage": [{"kind": kind} for kind in kinds]}
    return design


def any_duty(seed):
    makers = (
        [plausible_duty] * 7
        + [wide_duty] * 6
        + [bevel_duty] * 2
        + [mixed_duty] * 2
        + [printed_duty] * 2
        + [gearset_duty]
    )
    return makers[seed % len(makers)](seed)
